// The small pictures that a kernel is shown, each to bring out one of its conventions.
import type { Grid } from '../../strategies/contract.js';
import { gridOf } from '../scenes/axes.js';
import type { Pair } from '../scenes/scenes.js';

export interface ProbeView {
  readonly re: Pair;
  readonly im: Pair;
  readonly limit: number;
}

export type Sides = readonly [width: number, height: number];

/** Course code often assumes a multiple of 8 or 32, or a square, and is right on the sizes that it is meant for. */
export const SIDES = {
  oblong: [64, 32],
  square: [64, 64],
  odd: [47, 37],
  ownView: [96, 96],
  large: [256, 256],
} as const;

/** Lopsided, so that a flip shows. */
export const WHOLE_SET: ProbeView = { re: [-2.1, 0.7], im: [-0.9, 1.3], limit: 100 };

/** Many orbits end at or near so low a limit, which shows just where the loop stops. */
export const LOW_LIMIT: ProbeView = { re: [-2.3, 0.9], im: [-1.3, 0.8], limit: 7 };

/** All of the first is bounded, and all of the second escapes after a few steps. In a Julia set, c is 0 for these. */
export const INSIDE: ProbeView = { re: [-0.4, 0.2], im: [-0.3, 0.4], limit: 8 };
export const OUTSIDE: ProbeView = { re: [0.5, 0.6], im: [0.9, 0.95], limit: 100 };

export const JULIA_CONSTANT = { re: -0.8, im: 0.156 };

/**
 * This view has detail at every scale, with orbits of about 20 steps. It is so narrow that f32 has only a few
 * distinct numbers across it, so f32 and f64 draw different pictures.
 */
export const TOO_DEEP_FOR_F32: ProbeView = {
  re: [-0.228157, -0.228153],
  im: [1.11514, 1.115144],
  limit: 100,
};

/** Some of its pixels start beyond the radius, and so show which iterate is the first to be tested. */
export function beyond(radius: number): ProbeView {
  return { re: [-1.4 * radius, 1.1 * radius], im: [-0.9 * radius, 1.2 * radius], limit: 20 };
}

/** Its first pixel is c = −radius, whose first iterate lies on the radius itself. */
export function onTheRadius(radius: number, imRises: boolean): ProbeView {
  return { re: [-radius, 1 - radius], im: imRises ? [0, 1] : [-1, 0], limit: 20 };
}

/** At c = ¼ + ε an orbit takes about π/√ε steps, so these pixels have steps from one number to the other. */
export function nearTheCusp(fewest: number, most: number): ProbeView {
  const at = (steps: number): number => 0.25 + (Math.PI / steps) ** 2;
  return { re: [at(most + 5), at(Math.max(3, fewest - 2))], im: [-1e-12, 1e-12], limit: 100 };
}

/** Its radius is 4, so that a kernel which takes that for the limit of |z|² still draws the whole set. */
export function gridOfProbe({ re, im, limit }: ProbeView, [width, height]: Sides): Grid {
  return gridOf(
    { view: { re, im, halfOpen: false, radius: 4 }, width, height, maxIterations: limit },
    'f64',
  );
}
