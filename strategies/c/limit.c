// The machine's limit: the bare recurrence on one core, with no test, no count and no memory.
//
// It is a fact about the CPU, and compilers order the same source differently by a quarter. So on
// x86 a step is written in assembly. Which form of the loop fills the units best depends on the
// CPU, and the caller times each.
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

INLINE void fixed_step(reals *x, reals *y, reals c_re, reals c_im, int fuse) {
#if defined(__AVX2__) && defined(__FMA__)
#define OP(name) "v" name PICK("ps ", "pd ")
  // x and y stay in their registers. A copy would take a unit on some CPUs, and lower the limit.
  reals yy;
  __asm__ volatile(OP("mul") "%2, %2, %0;" OP("mul") "%1, %2, %2;" OP("mul") "%1, %1, %1;" OP(
                       "sub") "%0, %1, %1;" OP("add") "%3, %1, %1"
                   : "=&v"(yy), "+&v"(*x), "+&v"(*y)
                   : "v"(c_re));
  if (fuse) {
    __asm__ volatile(OP("fmadd213") "%2, %1, %0" : "+v"(*y) : "v"(all_reals(2)), "v"(c_im));
  } else {
    __asm__ volatile(OP("add") "%0, %0, %0;" OP("add") "%1, %0, %0" : "+&v"(*y) : "v"(c_im));
  }
#else
  SETTLE(*x);
  SETTLE(*y);
  step(x, y, c_re, c_im, fuse);
#endif
}

INLINE double vectors(int32_t steps, int count, int fuse_every) {
  reals x[12], y[12];
  const reals c = all_reals(start);  // for both parts, or clang runs out of AVX2's registers
  EACH(v, count) x[v] = y[v] = all_reals(start / (v + 2));
  for (int k = 0; k < steps; k++)
    EACH(v, count) fixed_step(&x[v], &y[v], c, c, v % fuse_every == 0);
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
