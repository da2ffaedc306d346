// How a flight makes many steps.
//
// A bare step is six operations; testing and counting make it nine. So a flight moves in hops of
// several bare steps, and notes after each hop where the orbits stand that are still within the
// radius. At the end every lane goes back to its own last note and replays one hop with the test.
// However far apart the lanes escape, one replay finds all their exact counts.
#pragma once
#include "flight.h"
#include "sixteen.h"

enum { HOP = 5 };

typedef struct {
  wholes x[FLIGHT], y[FLIGHT], count[FLIGHT];
} notes;

// Makes steps with an escape test at each one. A tame orbit cannot come back after it escapes. Any
// other orbit could, so it is set to NaN once it escapes.
INLINE void tested_steps(flight *f, int steps, real radius2, int tame) {
  f->steps += steps;
#ifdef SIXTEEN_REGISTERS
  if (tame) {
    tested_steps_by_hand(f, steps, radius2);
    return;
  }
#endif
  _Pragma("GCC unroll 1") for (int k = 0; k < steps; k++) {
    EACH_VECTOR(v) {
      mask within = test_and_step(f, v, radius2);
      f->cargo->count[v] = add_one_where(within, f->cargo->count[v]);
      if (!tame) f->x[v] = only(within, f->x[v]);
    }
  }
}

INLINE void bare_steps(flight *f, int steps) {
  f->steps += steps;
#ifdef SIXTEEN_REGISTERS
  bare_steps_by_hand(f, steps);
#else
  _Pragma("GCC unroll 1") for (int k = 0; k < steps; k++) {
    EACH_VECTOR(v)
      step(&f->x[v], &f->y[v], f->cargo->c_re[v], f->cargo->c_im[v],
           !HAS_SPARE_ADDERS || v % 3 == 0);
  }
#endif
}

INLINE void take_off(const flight *f, notes *n) {
  EACH_VECTOR(v) {
    n->x[v] = (wholes)f->x[v];
    n->y[v] = (wholes)f->y[v];
    n->count[v] = f->cargo->count[v];
  }
}

// One hop, of which only the last step is tested. `within` receives the lanes that passed.
INLINE void hop(flight *f, notes *n, real radius2, mask within[FLIGHT]) {
  bare_steps(f, HOP - 1);
  f->steps++;
  EACH_VECTOR(v) {
    KEEP_IN_MEMORY(*n);
    within[v] = test_and_step(f, v, radius2);
    store_where(within[v], &n->x[v], (wholes)f->x[v]);
    store_where(within[v], &n->y[v], (wholes)f->y[v]);
    store_where(within[v], &n->count[v], all_wholes(f->steps));
    KEEP_IN_MEMORY(*n);
  }
}

// Replays from the notes. A lane that failed a hop's test needs at most the steps before that test.
INLINE void land(flight *f, const notes *n, real radius2) {
  EACH_VECTOR(v) {
    f->x[v] = (reals)n->x[v];
    f->y[v] = (reals)n->y[v];
    f->cargo->count[v] = n->count[v];
  }
  tested_steps(f, HOP - 1, radius2, 1);
}
