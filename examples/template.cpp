// One template serves both precisions.
#include "mandelbench.h"

MANDELBENCH_DECLARE("f64 f32")

template <typename Real>
static void fill(const mandelbench_grid &grid, uint32_t *counts) {
  const Real radius2 = grid.radius * grid.radius;
  for (int j = 0; j < grid.height; j++) {
    for (int i = 0; i < grid.width; i++) {
      const Real c_re = grid.is_julia ? grid.julia_re : grid.re[i];
      const Real c_im = grid.is_julia ? grid.julia_im : grid.im[j];
      Real x = grid.is_julia ? grid.re[i] : 0;
      Real y = grid.is_julia ? grid.im[j] : 0;
      uint32_t k = 0;
      for (; k < grid.max_iterations && x * x + y * y <= radius2; k++) {
        const Real next_x = x * x - y * y + c_re;
        y = 2 * x * y + c_im;
        x = next_x;
      }
      *counts++ = k;
    }
  }
}

void mandelbench_compute(const mandelbench_grid *grid, uint32_t *counts) {
  grid->is_f32 ? fill<float>(*grid, counts) : fill<double>(*grid, counts);
}
