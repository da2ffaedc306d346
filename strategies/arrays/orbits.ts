import type { Grid } from '../contract.js';

/** z and c of many pixels, one array for each part: what the array strategies work on. */
export interface Orbits {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly cRe: Float64Array;
  readonly cIm: Float64Array;
}

export function allocateOrbits(length: number): Orbits {
  const array = (): Float64Array => new Float64Array(length);
  return { x: array(), y: array(), cRe: array(), cIm: array() };
}

/** Starts the orbits of `length` pixels, from pixel number `first` on. */
export function startOrbits(orbits: Orbits, grid: Grid, first: number, length: number): void {
  const { x, y, cRe, cIm } = orbits;
  const { re, im, julia } = grid;
  const [pixelRe, pixelIm] = julia ? [x, y] : [cRe, cIm];
  for (let p = 0, i = first % re.length, j = Math.floor(first / re.length); p < length; p++) {
    pixelRe[p] = re[i];
    pixelIm[p] = im[j];
    if (++i === re.length) {
      i = 0;
      j++;
    }
  }
  (julia ? cRe : x).fill(julia?.re ?? 0, 0, length);
  (julia ? cIm : y).fill(julia?.im ?? 0, 0, length);
}

export function orbitsOf(grid: Grid): Orbits {
  const pixels = grid.re.length * grid.im.length;
  const orbits = allocateOrbits(pixels);
  startOrbits(orbits, grid, 0, pixels);
  return orbits;
}
