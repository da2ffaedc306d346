// The small pictures that a kernel is shown, each to bring out one of its conventions.
import type { Grid } from '../../strategies/contract.js';
import { gridOf } from '../scenes/axes.js';
import type { Pair } from '../scenes/scenes.js';

export interface ProbeShape {
  readonly re: Pair;
  readonly im: Pair;
  readonly width: number;
  readonly height: number;
  readonly limit: number;
}

/** Lopsided, so that a flip shows, and of prime sides, so that a missing tail does. */
export const WHOLE_SET: ProbeShape = {
  re: [-2.1, 0.7],
  im: [-0.9, 1.3],
  width: 47,
  height: 37,
  limit: 100,
};

/** Many orbits end at or near so low a limit, which shows just where the loop stops. */
export const LOW_LIMIT: ProbeShape = {
  re: [-2.3, 0.9],
  im: [-1.3, 0.8],
  width: 29,
  height: 31,
  limit: 7,
};

/** All of it is bounded, so a pixel that is left at 0 shows even where 0 stands for "outside". */
export const INSIDE: ProbeShape = {
  re: [-0.4, 0.2],
  im: [-0.3, 0.4],
  width: 19,
  height: 13,
  limit: 20,
};

/** For a kernel whose view is its own, and must be found from the picture. */
export const OWN_VIEW: ProbeShape = { ...WHOLE_SET, width: 94, height: 94 };

export const JULIA_CONSTANT = { re: -0.8, im: 0.156 };

/** The set branches here at every scale, with orbits of some 20 steps. f32 has only a few numbers so close. */
export const TOO_DEEP_FOR_F32: ProbeShape = {
  re: [-0.228157, -0.228153],
  im: [1.11514, 1.115144],
  width: 31,
  height: 31,
  limit: 100,
};

/** Its first pixel is c = −radius, whose first iterate lies on the radius itself. */
export function onTheRadius(radius: number, imRises: boolean): ProbeShape {
  return {
    re: [-radius, 1 - radius],
    im: imRises ? [0, 1] : [-1, 0],
    width: 17,
    height: 17,
    limit: 20,
  };
}

/** At c = ¼ + ε an orbit takes about π/√ε steps, so these pixels have steps from one number to the other. */
export function nearTheCusp(fewest: number, most: number): ProbeShape {
  const at = (steps: number): number => 0.25 + (Math.PI / steps) ** 2;
  return {
    re: [at(most + 5), at(Math.max(3, fewest - 2))],
    im: [-1e-12, 1e-12],
    width: 25,
    height: 25,
    limit: 100,
  };
}

/** Its radius is 4, so that a kernel which takes that for the limit of |z|² still draws the whole set. */
export function gridOfProbe({ re, im, width, height, limit }: ProbeShape): Grid {
  return gridOf(
    { view: { re, im, halfOpen: false, radius: 4 }, width, height, maxIterations: limit },
    'f64',
  );
}
