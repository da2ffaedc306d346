// Far from the set, orbits are short and whole regions have the same count. Counting each lane
// separately would cost more there than the steps do. So after a block whose counts look equal (a
// "level" block), we try the same count on the next block. Every orbit is still stepped to its end.
// Two tests prove the count, and if either fails, the block is computed in the usual way.
#pragma once
#include "block.h"

// Whether every orbit of a tame flight passes `count` tests, and fails the next.
INLINE int all_end_at(flight *f, int count, real radius2) {
  mask passed = mask_of(ALL_LANES), outlived = mask_of(0);
  if (count > f->steps) {
    // Not bare_steps: for so few steps it is cheaper to keep the cargo out of memory.
    _Pragma("GCC unroll 1") for (int k = f->steps; k < count - 1; k++) EACH_VECTOR(v)
        step(&f->x[v], &f->y[v], f->cargo->c_re[v], f->cargo->c_im[v], 1);
    EACH_VECTOR(v) passed &= test_and_step(f, v, radius2);
  }
  EACH_VECTOR(v) outlived |= is_within(f, v, radius2);
  return bits_of(passed & ~outlived) == ALL_LANES;
}

// Fills blocks from column `first` on, while they are level at `count`. Returns the columns filled.
INLINE int glide(const picture *p, const band *b, int first, int length, int count, int is_julia) {
  int done = 0;
  for (; done + LANES <= length; done += LANES) {
    const span c = {load_doubles(p->re + first + done), first + done, .step = 1, .width = LANES};
    cargo hold;
    flight f = {.cargo = &hold};
    place(&f, p, b, &c, (kind){is_julia, .is_plain = 1});
    if (!is_tame(p, b, c.re, is_julia) || !all_end_at(&f, count, p->rules.radius2)) break;
    EACH_VECTOR(v) store_counts(p->counts + b->start[v] + c.first, all_wholes(count));
  }
  return done;
}
