"""Parallel Numba: a compiled function for one row, which guvectorize runs on all cores."""

from numba import guvectorize

DECLARES = "threaded"


@guvectorize("f8[:], f8, i8, f8, b1, c16, u4[:]", "(n),(),(),(),(),()->(n)", target="parallel")
def fill_row(re, im, limit, radius2, is_julia, julia, row):
    for i in range(re.size):
        if is_julia:
            x, y, c_re, c_im = re[i], im, julia.real, julia.imag
        else:
            x, y, c_re, c_im = 0.0, 0.0, re[i], im
        xx, yy, k = x * x, y * y, 0
        while k < limit and xx + yy <= radius2:
            x, y = xx - yy + c_re, 2 * x * y + c_im
            xx, yy, k = x * x, y * y, k + 1
        row[i] = k


def compute(grid, counts) -> None:
    is_julia, radius2 = grid.julia is not None, grid.radius * grid.radius
    fill_row(grid.re, grid.im, grid.max_iterations, radius2, is_julia, grid.julia or 0j, counts)
