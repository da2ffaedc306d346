// A block is one flight laid over the picture, LANES wide and FLIGHT high, because neighbours tend
// to escape together. It flies while most of its lanes are busy, then hands the last few pixels to
// the stragglers.
//
// It also looks at how long the block before it lived. That is a guess about speed, never about
// counts: a block that guessed wrong starts again.
#pragma once
#include "interior.h"
#include "mandelbench.h"
#include "stragglers.h"

typedef struct {
  const double *re, *im;
  int32_t width, is_julia;
  double julia_re, julia_im;
  rules rules;
  uint32_t *counts;
} picture;

INLINE picture picture_of(const mandelbench_grid *g, uint32_t *counts) {
  rules r = rules_for(g->radius, (int32_t)g->max_iterations);
  return (picture){g->re, g->im, g->width, g->is_julia, g->julia_re, g->julia_im, r, counts};
}

// The rows of a block. Those past `height` repeat the last one, and take no part.
typedef struct {
  real im[FLIGHT], least_im2, most_im2;
  int32_t start[FLIGHT];  // of each row, in the counts
  int height;
} band;

// The columns of a block.
typedef struct {
  reals re;
  int first, step, width;
} span;

// Known when compiling, so that each combination becomes a loop of its own.
typedef struct {
  int is_julia, shortcuts;
  int is_plain;  // whole, of adjacent columns, and tame: nearly every block
} kind;

enum {
  YOUNG = 10,          // Blocks that escape within this many steps are too short-lived to hop.
  WORTH_A_START = 24,  // Blocks that escape within this many steps get no head start.
  OLDEST_BLOCK = 512,  // the stragglers take over here, since they can find cycles
  UPPER = FLIGHT / 4,  // the two rows that stand for the block in is_busy
  LOWER = FLIGHT - 1 - UPPER,
};

// Whether over three lanes in eight are live. Once fewer are, the block hands its pixels to the
// stragglers. They finish every count exactly, so this threshold affects only the speed.
INLINE int is_busy(unsigned upper, unsigned lower) {
  return __builtin_popcount(upper) + __builtin_popcount(lower) > 2 * LANES * 3 / 8;
}

// Goes to step `target` with one test, at the end. If any orbit fails it, nothing has happened.
INLINE void head_start(flight *f, int target, real radius2) {
  const int steps = f->steps;
  reals x[FLIGHT], y[FLIGHT];
  EACH_VECTOR(v) x[v] = f->x[v], y[v] = f->y[v];
  bare_steps(f, target - 1 - f->steps);
  mask within[2] = {mask_of(ALL_LANES), mask_of(ALL_LANES)};  // two chains, half the wait
  EACH_VECTOR(v) within[v % 2] &= test_and_step(f, v, radius2);
  if (bits_of(within[0] & within[1]) == ALL_LANES) {
    f->steps = target;
    EACH_VECTOR(v) f->cargo->count[v] = all_wholes(target);
  } else {
    f->steps = steps;
    EACH_VECTOR(v) f->x[v] = x[v], f->y[v] = y[v];
  }
}

INLINE void fly_block(flight *f, const rules *r, int guess, int tame) {
  const int last = r->max_iterations < OLDEST_BLOCK ? r->max_iterations : OLDEST_BLOCK;
  if (!tame || guess <= YOUNG) {
    do {
      tested_steps(f, 3, r->radius2, tame);
      if (f->steps >= last || !is_busy(live_bits(f, UPPER), live_bits(f, LOWER))) return;
    } while (!tame || f->steps < YOUNG);
  } else if (guess >= WORTH_A_START) {
    head_start(f, guess >= last ? last : guess * 3 / 4, r->radius2);
    if (f->steps >= last) return;
  }
  notes n;
  mask within[FLIGHT];
  take_off(f, &n);
  do {
    hop(f, &n, r->radius2, within);
  } while (f->steps + HOP - 1 < last && is_busy(bits_of(within[UPPER]), bits_of(within[LOWER])));
  land(f, &n, r->radius2);
}

INLINE int is_tame(const picture *p, const band *b, reals re, int is_julia) {
  if (is_julia) return p->julia_re * p->julia_re + p->julia_im * p->julia_im <= p->rules.tame_c2;
  return bits_of(at_most(re * re + b->most_im2, all_reals(p->rules.tame_c2))) == ALL_LANES;
}

// Puts every orbit at its pixel. For the Mandelbrot set that is one step on: z = 0 always passes
// the test, and steps to exactly c.
INLINE void place(flight *f, const picture *p, const band *b, const span *c, kind k) {
  f->steps = !k.is_julia;
  EACH_VECTOR(v) {
    unsigned used = v < b->height ? (1u << c->width) - 1 : 0;
    f->x[v] = k.is_plain ? c->re : only(mask_of(used), c->re);
    f->y[v] = all_reals(b->im[v]);
    f->cargo->c_re[v] = k.is_julia ? all_reals((real)p->julia_re) : c->re;
    f->cargo->c_im[v] = k.is_julia ? all_reals((real)p->julia_im) : f->y[v];
    f->cargo->count[v] = all_wholes(f->steps);
  }
}

INLINE void store_row(uint32_t *row, wholes counts, const span *c, kind k) {
  if (k.is_plain || (c->width == LANES && c->step == 1)) {
    store_counts(row + c->first, counts);
  } else {
    for (int l = 0; l < c->width; l++) row[c->first + l * c->step] = (uint32_t)counts[l];
  }
}

// What a block expects of the next.
typedef struct {
  int count;     // the least at its right edge and middle
  int is_level;  // whether it ended young, with that count all along its top and bottom
} forecast;

INLINE forecast forecast_from(const flight *f, const rules *r) {
  const wholes top = f->cargo->count[0], bottom = f->cargo->count[FLIGHT - 1];
  const wholes least = choose(below(top, bottom), top, bottom);
  const int count = least[LANES - 1] < least[LANES / 2] ? least[LANES - 1] : least[LANES / 2];
  if (count >= YOUNG || count >= f->steps || count >= r->max_iterations)
    return (forecast){count, 0};
  const wholes level = all_wholes(count);
  return (forecast){count, !bits_of(below(level, top) | below(level, bottom))};
}

// Computes one block, but for its stragglers.
INLINE forecast block(const picture *p, const band *b, const span *c, int tame, int guess,
                      stragglers *s, kind k) {
  const rules *r = &p->rules;
  const wholes most = all_wholes(r->max_iterations);
  cargo hold;
  flight f = {.cargo = &hold};
  place(&f, p, b, c, k);
  // Another core may hold these lines from the last call, so ask for them well ahead.
  EACH_VECTOR(v) __builtin_prefetch(p->counts + b->start[v] + c->first + 96, 1);

  mask interior[FLIGHT], all_interior = mask_of(0), any_live = mask_of(0);
  EACH_VECTOR(v) interior[v] = mask_of(0);
  if (k.shortcuts && !k.is_julia && may_be_interior(c->re, b->least_im2)) {
    all_interior = mask_of(ALL_LANES);
    EACH_VECTOR(v) {
      interior[v] = is_interior(c->re, f.y[v]);
      all_interior &= interior[v];
      f.x[v] = only(~interior[v], f.x[v]);
    }
  }
  if (bits_of(all_interior) != ALL_LANES) {
    fly_block(&f, r, guess, k.is_plain || tame);
    EACH_VECTOR(v) any_live |= live_lanes(&f, v);
  }

  EACH_VECTOR(v) {
    wholes counts = choose(below(hold.count[v], most) & ~interior[v], hold.count[v], most);
    if (k.is_plain || v < b->height) store_row(p->counts + b->start[v], counts, c, k);
  }

  if (bits_of(any_live) && f.steps < r->max_iterations) {
    wholes columns = c->first + lane_numbers() * c->step;
    int size = s->size;
    EACH_VECTOR(v)
      size = keep(s, size, &f, v, hold.count[v], b->start[v] + columns, live_bits(&f, v));
    s->size = size;
    s->tame &= tame;
    thin_out(s, CROWD, r, p->counts, k.shortcuts);
  }
  return forecast_from(&f, r);
}
