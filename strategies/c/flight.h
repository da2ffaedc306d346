// A flight is the handful of vectors that step together, and this is one step of it.
#pragma once
#include "lanes.h"

enum { FLIGHT_LANES = FLIGHT * LANES };

// The values of a flight that can stay in memory when the CPU has few registers. Loading them does
// not delay a step.
typedef struct {
  reals c_re[FLIGHT], c_im[FLIGHT];
  wholes count[FLIGHT];  // tests passed since the flight began
} cargo;

typedef struct {
  reals x[FLIGHT], y[FLIGHT];
  cargo *cargo;
  int steps;  // tests made: a lane is live while its count equals this
} flight;

// What is the same for every pixel of a call.
typedef struct {
  real radius2;
  real tame_c2;
  int32_t max_iterations;
} rules;

// An orbit is "tame" if it cannot come back once it has left the radius R. Only tame orbits may
// skip tests (see hops.h). If |z| > R then |z² + c| > R² − |c|, which is above R when |c| < R² − R.
// We require |c| to be 1% below that bound, a margin thousands of times the rounding error.
// Overflow gives infinity or NaN, and those stay outside too.
INLINE rules rules_for(double radius, int32_t max_iterations) {
  double tame_c = 0.99 * (radius * radius - radius);
  if (tame_c > 1e15) tame_c = 1e15;  // keeps the square finite in f32
  return (rules){(real)(radius * radius), (real)(tame_c * tame_c), max_iterations};
}

// One step, z ← z² + c. With `fuse`, a fused multiply-add replaces the last two additions. That
// saves an operation, but uses a multiply unit, which the three products need too. So on a CPU with
// spare add units, only some vectors of a flight fuse.
INLINE void step(reals *x, reals *y, reals c_re, reals c_im, int fuse) {
  reals xy = *x * *y;
  *x = (*x * *x - *y * *y) + c_re;
  *y = fuse ? twice_plus(xy, c_im) : (xy + xy) + c_im;
}

INLINE mask is_within(const flight *f, int v, real radius2) {
  return at_most(f->x[v] * f->x[v] + f->y[v] * f->y[v], all_reals(radius2));
}

// Tests vector v and steps it. Returns the lanes that were within the radius.
INLINE mask test_and_step(flight *f, int v, real radius2) {
  mask within = is_within(f, v, radius2);
  step(&f->x[v], &f->y[v], f->cargo->c_re[v], f->cargo->c_im[v], 1);
  return within;
}

// Ends the other lanes for good: NaN is within no radius, and every step keeps it NaN.
INLINE reals only(mask lanes, reals x) {
  return (reals)choose(lanes, (wholes)x, (wholes)all_reals(__builtin_nan("")));
}

INLINE mask live_lanes(const flight *f, int v) {
  return below(all_wholes(f->steps - 1), f->cargo->count[v]);
}

INLINE unsigned live_bits(const flight *f, int v) { return bits_of(live_lanes(f, v)); }
