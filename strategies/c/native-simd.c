// One thread, and every pixel iterated to its end. Read flight.h, hops.h and block.h first.
#include "walk.h"

MANDELBENCH_EXPORT const char *instructions(void) { return INSTRUCTIONS; }

void mandelbench_compute(const mandelbench_grid *grid, uint32_t *counts) {
  const picture p = picture_of(grid, counts);
  stragglers s;
  start_stragglers(&s);
  walk(&p, NULL, (range){0, 1, grid->height}, (range){0, 1, grid->width}, &s, 0);
  thin_out(&s, 0, &p.rules, counts, 0);
}
