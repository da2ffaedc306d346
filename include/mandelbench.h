/* Include this in a C or C++ strategy, and define mandelbench_compute. */
#ifndef MANDELBENCH_H
#define MANDELBENCH_H

#include <stdint.h>

#ifdef __cplusplus
#define MANDELBENCH_LINKAGE extern "C"
#else
#define MANDELBENCH_LINKAGE
#endif

#ifdef _WIN32
#define MANDELBENCH_EXPORT MANDELBENCH_LINKAGE __declspec(dllexport)
#else
#define MANDELBENCH_EXPORT MANDELBENCH_LINKAGE __attribute__((visibility("default")))
#endif

/* Later versions may add fields at the end. */
typedef struct mandelbench_grid {
  const double *re; /* one value per column, left to right */
  const double *im; /* one value per row, top to bottom */
  int32_t width;
  int32_t height;
  uint32_t max_iterations;
  int32_t is_julia; /* if so, z starts at the pixel and c is julia_re + julia_im i */
  double julia_re;
  double julia_im;
  double radius;
  int32_t is_f32;  /* only for a strategy that declares f32 */
  int32_t threads; /* how many a strategy that declares itself threaded should use */
} mandelbench_grid;

/* Writes the count of row j, column i to counts[j * grid->width + i]. */
MANDELBENCH_EXPORT void mandelbench_compute(const mandelbench_grid *grid, uint32_t *counts);

/* Optional, once, outside any function: MANDELBENCH_DECLARE("f32 f64 threaded approximate") with
   the words that apply. Without it a strategy is f64, single-threaded and exact. */
#define MANDELBENCH_DECLARE(words) \
  MANDELBENCH_EXPORT const char *mandelbench_facts(void) { return words; }

#endif
