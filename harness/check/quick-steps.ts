// The steps of a grid's orbits, for fitting a model.
import type { Grid } from '../../strategies/contract.js';
import { counterFor } from './reference.js';

export type Stepper = (grid: Grid) => Uint32Array;

/** Well within the main cardioid, or the disc beside it. */
function isDeepInside(x: number, y: number): boolean {
  const q = (x - 0.25) ** 2 + y * y;
  return q * (q + x - 0.25) < 0.25 * y * y - 1e-6 || (x + 1) ** 2 + y * y < 0.062;
}

/**
 * Fitting a model tries thousands of grids, so this skips the pixels that are deep inside the set. The
 * verdict on a timed picture uses the full reference instead.
 */
export const stepsOn: Stepper = (grid) => {
  const { re, im, julia, maxIterations } = grid;
  const steps = new Uint32Array(re.length * im.length).fill(maxIterations);
  const count = counterFor(grid);
  for (let j = 0, p = 0; j < im.length; j++)
    for (let i = 0; i < re.length; i++, p++) {
      if (julia) steps[p] = count(re[i], im[j], julia.re, julia.im, grid);
      else if (!isDeepInside(re[i], im[j])) steps[p] = count(0, 0, re[i], im[j], grid);
    }
  return steps;
};

/** Of one pixel, by the reference itself. */
export function stepAt(grid: Grid, pixel: number): number {
  const { re, im, julia } = grid;
  const [x, y] = [re[pixel % re.length], im[Math.floor(pixel / re.length)]];
  return julia
    ? counterFor(grid)(x, y, julia.re, julia.im, grid)
    : counterFor(grid)(0, 0, x, y, grid);
}

/**
 * The escape radii to try: the common ones, and those suggested by the numbers in the kernel's file. A radius
 * below 2 is left out, because some points of the set would escape it.
 */
export function radiiFrom(numbers: readonly number[]): number[] {
  const limits = [
    4,
    10,
    16,
    100,
    3,
    5,
    8,
    20,
    25,
    50,
    128,
    256,
    1e3,
    2 ** 16,
    1e6,
    2 ** 20,
    1e10,
    2 ** 40,
    ...numbers,
  ];
  return [...new Set([2, ...limits.flatMap((n) => [n, Math.sqrt(n)])])]
    .filter((r) => r >= 2 && r <= 1e15)
    .slice(0, 100);
}
