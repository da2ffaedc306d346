// The loop of `split`, in C. One pixel at a time, so each step waits for the one before it.
#include "mandelbench.h"

#ifdef F32
typedef float real;
#else
typedef double real;
#endif

void mandelbench_compute(const mandelbench_grid *grid, uint32_t *counts) {
  const real radius2 = (real)(grid->radius * grid->radius);
  const uint32_t max_iterations = grid->max_iterations;
  for (int j = 0; j < grid->height; j++) {
    for (int i = 0; i < grid->width; i++) {
      const real re = (real)grid->re[i], im = (real)grid->im[j];
      const real c_re = grid->is_julia ? (real)grid->julia_re : re;
      const real c_im = grid->is_julia ? (real)grid->julia_im : im;
      real x = grid->is_julia ? re : 0, y = grid->is_julia ? im : 0;
      uint32_t count = 0;
      for (; count < max_iterations; count++) {
        const real xx = x * x, yy = y * y;
        if (xx + yy > radius2) break;
        y = 2 * x * y + c_im;
        x = xx - yy + c_re;
      }
      *counts++ = count;
    }
  }
}
