// The machine's limit: the bare recurrence on one core, with no test, no count and no memory.
// Which form of the loop fills the units best depends on the CPU, so the caller times each.
#include "flight.h"

// These keep the compiler from working the orbits out, or dropping them.
volatile real start = -0.5, sink;

INLINE double run(int32_t steps, int vectors, int fuse_every) {
  reals x[12], y[12];
  const reals c_re = all_reals(start), c_im = all_reals(start / 3);
  const reals shares = __builtin_convertvector(lane_numbers(), reals) / (real)LANES;
  for (int v = 0; v < vectors; v++) x[v] = y[v] = all_reals(start / (v + 2)) * shares;
  for (int k = 0; k < steps; k++) {
    _Pragma("GCC unroll 16") for (int v = 0; v < vectors; v++) {
      step(&x[v], &y[v], c_re, c_im, v % fuse_every == 0);
    }
  }
  // Every lane is read, or the compiler might compute only one.
  for (int v = 0; v < vectors; v++)
    EACH_LANE(l) sink = x[v][l] + y[v][l];
  return (double)steps * vectors * LANES;
}

// Returns the iterations that it made, or 0 past the last form.
double bare_recurrence(int32_t form, int32_t steps) {
  switch (form) {
    case 0: return run(steps, 12, 3);
    case 1: return run(steps, 12, 1);
    case 2: return run(steps, 6, 3);
    case 3: return run(steps, 6, 1);
    default: return 0;
  }
}
