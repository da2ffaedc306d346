"""NumPy: whole-image passes, in which a mask picks the pixels that are still live.

The parts are separate arrays because NumPy's complex product may fuse its multiply-adds, and then
rounds differently.
"""

import numpy as np


def compute(grid, counts) -> None:
    re, im = np.meshgrid(grid.re, grid.im)
    if grid.julia is None:
        x, y, c_re, c_im = np.zeros_like(re), np.zeros_like(im), re, im
    else:
        x, y, c_re, c_im = re, im, np.full_like(re, grid.julia.real), np.full_like(im, grid.julia.imag)

    counts[:] = 0
    live = np.ones(counts.shape, bool)
    for _ in range(grid.max_iterations):
        live &= x * x + y * y <= grid.radius * grid.radius
        counts += live
        a, b = x[live], y[live]
        x[live] = a * a - b * b + c_re[live]
        y[live] = 2 * a * b + c_im[live]
