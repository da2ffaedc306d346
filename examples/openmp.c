/* Rows dealt out to OpenMP's threads. Add --cflags -fopenmp; without it, this runs on one. */
#include <stddef.h>

#include "mandelbench.h"

void mandelbench_compute(const mandelbench_grid *grid, uint32_t *counts) {
  const double radius2 = grid->radius * grid->radius;
#pragma omp parallel for schedule(dynamic)
  for (int j = 0; j < grid->height; j++) {
    for (int i = 0; i < grid->width; i++) {
      double x = 0, y = 0, c_re = grid->re[i], c_im = grid->im[j];
      if (grid->is_julia) x = c_re, y = c_im, c_re = grid->julia_re, c_im = grid->julia_im;
      uint32_t k = 0;
      for (; k < grid->max_iterations && x * x + y * y <= radius2; k++) {
        const double next_x = x * x - y * y + c_re;
        y = 2 * x * y + c_im;
        x = next_x;
      }
      counts[(size_t)j * grid->width + i] = k;
    }
  }
}
