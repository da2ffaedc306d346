"""Pure Python, with its own complex numbers."""


def count(z: complex, c: complex, limit: int, radius2: float) -> int:
    for k in range(limit):
        if z.real * z.real + z.imag * z.imag > radius2:
            return k
        # Not z * z + c: on Apple silicon, Python up to 3.13 rounds that product in another way.
        z = complex(z.real * z.real - z.imag * z.imag, 2 * z.real * z.imag) + c
    return limit


def compute(grid, counts) -> None:
    limit, radius2, julia = grid.max_iterations, grid.radius * grid.radius, grid.julia
    columns = grid.re.tolist()
    for j, im in enumerate(grid.im.tolist()):
        pixels = (complex(re, im) for re in columns)
        if julia is None:
            counts[j] = [count(0j, c, limit, radius2) for c in pixels]
        else:
            counts[j] = [count(z, julia, limit, radius2) for z in pixels]
