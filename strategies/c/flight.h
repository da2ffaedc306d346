// A flight is the handful of vectors that step together, and this is how it steps.
//
// A bare step is six operations; testing and counting make it nine. So a flight moves in hops of
// several bare steps, and notes after each hop where the orbits stand that are still within the
// radius. At the end every lane goes back to its own last note and replays one hop with the test.
// However far apart the lanes escape, one replay finds all their exact counts.
#pragma once
#include "lanes.h"

enum { FLIGHT_LANES = FLIGHT * LANES, HOP = 5 };

typedef struct {
  reals x[FLIGHT], y[FLIGHT], c_re[FLIGHT], c_im[FLIGHT];
  wholes count[FLIGHT];  // tests passed since the flight began
  int steps;             // tests made: a lane is live while its count equals this
} flight;

typedef struct {
  wholes x[FLIGHT], y[FLIGHT], count[FLIGHT];
} notes;

// What is the same for every pixel of a call.
typedef struct {
  real radius2;
  real tame_c2;
  int32_t max_iterations;
} rules;

// Hops would miss an orbit that leaves the radius R and comes back, so only tame orbits hop.
// If |z| > R then |z² + c| > R² − |c|, which is above R when |c| < R² − R. Tame is 1% less than
// that, thousands of times the rounding error. Overflow leads to infinity or NaN, and those stay.
INLINE rules rules_for(double radius, int32_t max_iterations) {
  double tame_c = 0.99 * (radius * radius - radius);
  if (tame_c > 1e15) tame_c = 1e15;  // keeps the square finite in f32
  return (rules){(real)(radius * radius), (real)(tame_c * tame_c), max_iterations};
}

// z ← z² + c. Fusing the last two operations saves one but takes a multiplier, and three of the
// others need one already. So where adders are spare, only some vectors of a flight fuse.
INLINE void step(reals *x, reals *y, reals c_re, reals c_im, int fuse) {
  reals xy = *x * *y;
  *x = (*x * *x - *y * *y) + c_re;
  *y = fuse ? twice_plus(xy, c_im) : (xy + xy) + c_im;
}

// Tests vector v and steps it. Returns the lanes that were within the radius.
INLINE mask test_and_step(flight *f, int v, real radius2) {
  mask within = at_most(f->x[v] * f->x[v] + f->y[v] * f->y[v], all_reals(radius2));
  step(&f->x[v], &f->y[v], f->c_re[v], f->c_im[v], 1);
  return within;
}

// Ends the other lanes for good: NaN is within no radius, and every step keeps it NaN.
INLINE reals only(mask lanes, reals x) {
  return (reals)choose(lanes, (wholes)x, (wholes)all_reals(__builtin_nan("")));
}

// Steps with a test each time. A tame orbit that has left stays out by itself; others are ended.
INLINE void tested_steps(flight *f, int steps, real radius2, int tame) {
  _Pragma("GCC unroll 1") for (int k = 0; k < steps; k++) {
    EACH_VECTOR(v) {
      mask within = test_and_step(f, v, radius2);
      f->count[v] = add_one_where(within, f->count[v]);
      if (!tame) f->x[v] = only(within, f->x[v]);
    }
  }
  f->steps += steps;
}

INLINE void bare_steps(flight *f, int steps) {
  _Pragma("GCC unroll 1") for (int k = 0; k < steps; k++) {
    EACH_VECTOR(v)
      step(&f->x[v], &f->y[v], f->c_re[v], f->c_im[v], !HAS_SPARE_ADDERS || v % 3 == 0);
  }
  f->steps += steps;
}

INLINE void take_off(const flight *f, notes *n) {
  EACH_VECTOR(v) {
    n->x[v] = (wholes)f->x[v];
    n->y[v] = (wholes)f->y[v];
    n->count[v] = f->count[v];
  }
}

// One hop, of which only the last step is tested. `within` receives the lanes that passed.
INLINE void hop(flight *f, notes *n, real radius2, mask within[FLIGHT]) {
  bare_steps(f, HOP - 1);
  f->steps++;
  EACH_VECTOR(v) {
    within[v] = test_and_step(f, v, radius2);
    store_where(within[v], &n->x[v], (wholes)f->x[v]);
    store_where(within[v], &n->y[v], (wholes)f->y[v]);
    store_where(within[v], &n->count[v], all_wholes(f->steps));
  }
}

// Replays from the notes. A lane that failed a hop's test needs at most the steps before that test.
INLINE void land(flight *f, const notes *n, real radius2) {
  EACH_VECTOR(v) {
    f->x[v] = (reals)n->x[v];
    f->y[v] = (reals)n->y[v];
    f->count[v] = n->count[v];
  }
  tested_steps(f, HOP - 1, radius2, 1);
}

INLINE mask live_lanes(const flight *f, int v) {
  return below(all_wholes(f->steps - 1), f->count[v]);
}

INLINE unsigned live_bits(const flight *f, int v) { return bits_of(live_lanes(f, v)); }
