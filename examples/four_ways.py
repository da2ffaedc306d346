"""One picture in four ways. Nothing here is written for mandelbench: name the file, and it is timed."""

from multiprocessing import Pool

import numpy as np
from numba import njit


def escape(c, max_iter):
    z = 0j
    for n in range(max_iter):
        if abs(z) > 2:
            return n
        z = z * z + c
    return max_iter


def line(y, xs, max_iter):
    return [escape(complex(x, y), max_iter) for x in xs]


def plain(xmin, xmax, ymin, ymax, width, height, max_iter):
    xs = np.linspace(xmin, xmax, width).tolist()
    return [line(y, xs, max_iter) for y in np.linspace(ymax, ymin, height).tolist()]


def with_pool(xmin, xmax, ymin, ymax, width, height, max_iter, processes=None, chunksize=4):
    xs = np.linspace(xmin, xmax, width).tolist()
    jobs = [(y, xs, max_iter) for y in np.linspace(ymax, ymin, height).tolist()]
    with Pool(processes) as pool:
        return pool.starmap(line, jobs, chunksize)


def with_numpy(xmin, xmax, ymin, ymax, width, height, max_iter):
    c = np.linspace(xmin, xmax, width) + 1j * np.linspace(ymax, ymin, height)[:, np.newaxis]
    z, counts = np.zeros_like(c), np.zeros(c.shape, np.int32)
    for _ in range(max_iter):
        live = z.real**2 + z.imag**2 <= 4
        counts += live
        z[live] = z[live] ** 2 + c[live]
    return counts


@njit(cache=True)
def with_numba(xmin, xmax, ymin, ymax, width, height, max_iter):
    counts = np.empty((height, width), np.int32)
    for j, b in enumerate(np.linspace(ymax, ymin, height)):
        for i, a in enumerate(np.linspace(xmin, xmax, width)):
            x, y, n = 0.0, 0.0, 0
            while n < max_iter and x * x + y * y <= 4:
                x, y, n = x * x - y * y + a, 2 * x * y + b, n + 1
            counts[j, i] = n
    return counts


if __name__ == "__main__":
    import matplotlib.pyplot as plt

    plt.imshow(with_numba(-2, 0.5, -1.2, 1.2, 1000, 1000, 80))
    plt.show()
