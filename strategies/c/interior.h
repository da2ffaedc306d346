// The interior test for the Mandelbrot set. strategies/scalar/interior.ts has the argument.
#pragma once
#include "lanes.h"

#define MULTIPLIER 0.99

INLINE mask in_disc(reals re, reals im2) {
  return at_most((re + 1) * (re + 1) + im2, all_reals(MULTIPLIER * MULTIPLIER / 16));
}

// The lanes whose c lies well inside the main cardioid or the period-2 disc.
INLINE mask is_interior(reals re, reals im) {
  const real square = MULTIPLIER * MULTIPLIER, slack = 1 - MULTIPLIER * MULTIPLIER;
  reals u = 1 - 4 * re, w2 = u * u + 16 * (im * im), t = w2 + (slack * slack - 2 * u);
  // Written as a difference so that far from the set, where both terms overflow, it is NaN.
  mask in_cardioid =
      at_most(t, all_reals(0)) | at_most(t * t - (4 * square * square) * w2, all_reals(0));
  return in_cardioid | in_disc(re, im * im);
}

// A quick look at a whole block. The cardioid lies in −0.75 ≤ re ≤ 0.375, |im| ≤ 0.65.
INLINE int may_be_interior(reals re, real least_im2) {
  if (least_im2 > (real)0.43) return 0;
  mask in_box = and_at_most(at_most(all_reals(-0.75), re), re, all_reals(0.375));
  return bits_of(in_box | in_disc(re, all_reals(least_im2)));
}
