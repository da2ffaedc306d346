"""numexpr: each pass is one fused expression, run on blocks that fit the cache, on all cores."""

import numexpr as ne
import numpy as np

DECLARES = "threaded"


def compute(grid, counts):
    re, im = np.meshgrid(grid.re, grid.im)
    if grid.julia is None:
        x, y, c_re, c_im = np.zeros_like(re), np.zeros_like(im), re, im
    else:
        x, y, c_re, c_im = re, im, grid.julia.real, grid.julia.imag

    steps = np.zeros(re.shape, np.int32)
    live = np.ones(re.shape, bool)
    spare = np.empty_like(x)
    names = dict(c_re=c_re, c_im=c_im, live=live, steps=steps, y=y, radius2=grid.radius * grid.radius)
    for _ in range(grid.max_iterations):
        names["x"] = x
        ne.evaluate("live & (x * x + y * y <= radius2)", names, out=live)
        ne.evaluate("where(live, steps + 1, steps)", names, out=steps)
        ne.evaluate("where(live, x * x - y * y + c_re, x)", names, out=spare)
        ne.evaluate("where(live, 2 * x * y + c_im, y)", names, out=y)
        x, spare = spare, x
    return steps
