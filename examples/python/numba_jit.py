"""Numba: the per-pixel loop, compiled. Without fastmath it rounds as the reference does."""

from numba import njit


@njit
def fill(re, im, limit, radius2, is_julia, julia, counts):
    for j in range(im.size):
        for i in range(re.size):
            x, y, c_re, c_im = 0.0, 0.0, re[i], im[j]
            if is_julia:
                x, y, c_re, c_im = re[i], im[j], julia.real, julia.imag
            k = 0
            while k < limit and x * x + y * y <= radius2:
                x, y = x * x - y * y + c_re, 2 * x * y + c_im
                k += 1
            counts[j, i] = k


def compute(grid, counts) -> None:
    is_julia, radius2 = grid.julia is not None, grid.radius * grid.radius
    fill(grid.re, grid.im, grid.max_iterations, radius2, is_julia, grid.julia or 0j, counts)
