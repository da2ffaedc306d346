// The machine's limit: the bare recurrence on one core, with no test, no count and no memory.
//
// It is a fact about the CPU, so the compiler is given little say: the orbits step in the order
// written, and stay in registers. Which form of the loop fills the units best depends on the CPU,
// and the caller times each.
#include "flight.h"
#include "mandelbench.h"

// These keep the compiler from working the orbits out, or dropping them.
volatile real start = -0.5, sink;

// It leaves the value as it is, in a vector register, but the compiler can no longer see through
// it.
#if defined(__x86_64__)
#define SETTLE(value) __asm__ volatile("" : "+v"(value))
#elif defined(__aarch64__)
#define SETTLE(value) __asm__ volatile("" : "+w"(value))
#else
#define SETTLE(value)
#endif

#define EACH(v, count) _Pragma("GCC unroll 16") for (int v = 0; v < 12; v++) if (v < (count))

INLINE double vectors(int32_t steps, int count, int fuse_every) {
  reals x[12], y[12];
  const reals c_re = all_reals(start), c_im = all_reals(start / 3);
  EACH(v, count) x[v] = y[v] = all_reals(start / (v + 2));
  _Pragma("GCC unroll 2") for (int k = 0; k < steps; k++) {
    EACH(v, count) {
      SETTLE(x[v]);
      SETTLE(y[v]);
      step(&x[v], &y[v], c_re, c_im, v % fuse_every == 0);
    }
  }
  EACH(v, count) sink = x[v][0] + y[v][0];
  return (double)steps * count * LANES;
}

// Both return the iterations that they made, or 0 past the last form.
MANDELBENCH_EXPORT double bare_vector(int32_t form, int32_t steps) {
  switch (form) {
    case 0: return vectors(steps, 12, 3);
    case 1: return vectors(steps, 12, 1);
    case 2: return vectors(steps, 8, 2);
    case 3: return vectors(steps, 6, 3);
    case 4: return vectors(steps, 6, 2);
    case 5: return vectors(steps, 6, 1);
    case 6: return vectors(steps, 5, 3);
    default: return 0;
  }
}

MANDELBENCH_EXPORT double bare_scalar(int32_t form, int32_t steps) {
  enum { ORBITS = 6 };
  if (form > 0) return 0;
  real x[12], y[12];
  const real c_re = start, c_im = start / 3;
  EACH(v, ORBITS) x[v] = y[v] = start / (v + 2);
  for (int k = 0; k < steps; k++) {
    EACH(v, ORBITS) {
      SETTLE(x[v]);
      SETTLE(y[v]);
      const real xy = x[v] * y[v];
      x[v] = (x[v] * x[v] - y[v] * y[v]) + c_re;
      y[v] = (xy + xy) + c_im;
    }
  }
  EACH(v, ORBITS) sink = x[v] + y[v];
  return (double)steps * ORBITS;
}
