// Stragglers are the pixels that outlive their block. They wait here, packed side by side, so
// that every lane of a flight has work. A pass steps them all, and packs the survivors again.
#pragma once
#include "hops.h"

enum {
  CROWD = 384,  // a pass starts at this many, which fit the level-1 cache
  ROOM = (CROWD + 2 * FLIGHT_LANES + 15) / 16 * 16,  // keeps every array aligned
  FEWEST_HOPS = 4,
  MOST_HOPS = 1024,
  HOPS_FOR_CYCLES = 16,
};

// The reals are kept as their bits, so that one store_packed serves all six arrays.
typedef struct {
  _Alignas(64) whole x[ROOM], y[ROOM], c_re[ROOM], c_im[ROOM], count[ROOM], pixel[ROOM];
  int size;
  int tame;  // whether all of them are
  int hops;  // of the next pass
} stragglers;

INLINE void start_stragglers(stragglers *s) {
  s->size = 0;
  s->tame = 1;
  s->hops = FEWEST_HOPS;
}

// Puts the lanes `bits` of vector v at place `at`, and returns the place after them.
INLINE int keep(stragglers *s, int at, const flight *f, int v, wholes count, wholes pixel,
                unsigned bits) {
  store_packed(s->x + at, (wholes)f->x[v], bits);
  store_packed(s->y + at, (wholes)f->y[v], bits);
  store_packed(s->c_re + at, (wholes)f->cargo->c_re[v], bits);
  store_packed(s->c_im + at, (wholes)f->cargo->c_im[v], bits);
  store_packed(s->count + at, count, bits);
  store_packed(s->pixel + at, pixel, bits);
  return at + __builtin_popcount(bits);
}

INLINE void board(flight *f, const stragglers *s, int first) {
  EACH_VECTOR(v) {
    int at = first + v * LANES;
    f->x[v] = (reals)load(s->x + at);
    f->y[v] = (reals)load(s->y + at);
    f->cargo->c_re[v] = (reals)load(s->c_re + at);
    f->cargo->c_im[v] = (reals)load(s->c_im + at);
    f->cargo->count[v] = all_wholes(0);
  }
  f->steps = 0;
}

// Makes hops, and watches for orbits that return exactly to the z that they had at the start of the
// pass. The next z depends only on z and c, so such an orbit repeats for ever. It has not escaped
// either, because a tame orbit cannot come back. Its count is therefore set to the iteration limit.
// Passes double in length while few lanes finish, which finds long cycles as Brent's method does.
INLINE void hop_and_watch(flight *f, notes *n, int hops, const rules *r, whole *count_so_far) {
  const notes start = *n;
  for (int h = 0; h < hops; h++) {
    mask within[FLIGHT];
    hop(f, n, r->radius2, within);
    EACH_VECTOR(v) {
      mask same_x = and_equal(within[v], f->x[v], (reals)start.x[v]);
      store_where(and_equal(same_x, f->y[v], (reals)start.y[v]), (wholes *)count_so_far + v,
                  all_wholes(r->max_iterations));
    }
  }
}

INLINE void fly(flight *f, stragglers *s, int first, const rules *r, int shortcuts) {
  board(f, s, first);
  if (!s->tame) {
    tested_steps(f, s->hops * HOP, r->radius2, 0);
    return;
  }
  notes n;
  take_off(f, &n);
  if (shortcuts && s->hops >= HOPS_FOR_CYCLES) {
    hop_and_watch(f, &n, s->hops, r, s->count + first);
  } else {
    mask within[FLIGHT];
    for (int h = s->hops; h > 0; h--) hop(f, &n, r->radius2, within);
  }
  land(f, &n, r->radius2);
}

// Fills the last flight with orbits that rest at 0.
INLINE void pad(stragglers *s) {
  EACH_VECTOR(v) {
    whole *arrays[] = {s->x, s->y, s->c_re, s->c_im, s->count};
    for (int a = 0; a < 5; a++) memset(arrays[a] + s->size + v * LANES, 0, VECTOR_BYTES);
  }
}

// Steps every straggler by some hops, and writes the counts of those that finish. They are of
// different ages, so some step past the last iteration; their counts are cut back to it.
static void pass(stragglers *s, const rules *shared_rules, uint32_t *counts, int shortcuts) {
  const rules r = *shared_rules;
  const int size = s->size;
  const wholes most = all_wholes(r.max_iterations);
  whole done_pixel[ROOM], done_count[ROOM];
  int kept = 0, done = 0;
  pad(s);
  for (int first = 0; first < size; first += FLIGHT_LANES) {
    cargo hold;
    flight f = {.cargo = &hold};
    fly(&f, s, first, &r, shortcuts);
    EACH_VECTOR(v) {
      int at = first + v * LANES;
      wholes count = load(s->count + at) + hold.count[v], pixel = load(s->pixel + at);
      mask young = below(count, most);
      unsigned used = bits_of(below(lane_numbers(), all_wholes(size - at)));
      unsigned going = live_bits(&f, v) & bits_of(young) & used, ending = used & ~going;
      store_packed(done_pixel + done, pixel, ending);
      store_packed(done_count + done, choose(young, count, most), ending);
      done += __builtin_popcount(ending);
      kept = keep(s, kept, &f, v, count, pixel, going);
    }
  }
  for (int i = 0; i < done; i++) counts[done_pixel[i]] = (uint32_t)done_count[i];
  s->size = kept;
  if (kept == 0) s->tame = 1;

  // Long passes save packing, short ones waste fewer steps on lanes that have finished.
  if (4 * done > size && s->hops > FEWEST_HOPS) s->hops /= 2;
  if (16 * done < size && s->hops < MOST_HOPS && 8 * HOP * s->hops < r.max_iterations) s->hops *= 2;
}

// Makes passes until at most `left` stragglers remain.
INLINE void thin_out(stragglers *s, int left, const rules *r, uint32_t *counts, int shortcuts) {
  while (s->size > left) pass(s, r, counts, shortcuts);
}
