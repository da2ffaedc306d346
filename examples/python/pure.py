"""Pure Python, with its own complex numbers."""


def count(z: complex, c: complex, limit: int, radius2: float) -> int:
    for k in range(limit):
        if z.real * z.real + z.imag * z.imag > radius2:
            return k
        z = z * z + c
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
