// Whole-image passes with a mask, as NumPy's boolean indexing has them: only live pixels are
// tested and stepped. Each pass still reads the whole mask.
import type { Grid, Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';
import { type Orbits, orbitsOf } from './orbits.js';

/** Ends the live pixels that are outside the radius, with count k. Returns how many. */
function test(
  { x, y }: Orbits,
  radius2: number,
  live: Uint8Array,
  counts: Uint32Array,
  k: number,
): number {
  let ended = 0;
  for (let p = 0; p < live.length; p++) {
    if (live[p] && x[p] * x[p] + y[p] * y[p] > radius2) {
      live[p] = 0;
      counts[p] = k;
      ended++;
    }
  }
  return ended;
}

function step({ x, y, cRe, cIm }: Orbits, live: Uint8Array): void {
  for (let p = 0; p < live.length; p++) {
    if (!live[p]) continue;
    const nextX = x[p] * x[p] - y[p] * y[p] + cRe[p];
    y[p] = 2 * x[p] * y[p] + cIm[p];
    x[p] = nextX;
  }
}

function compute(grid: Grid, counts: Uint32Array): void {
  const orbits = orbitsOf(grid);
  const live = new Uint8Array(counts.length).fill(1);
  counts.fill(grid.maxIterations);
  for (let k = 0, left = counts.length; k < grid.maxIterations && left > 0; k++) {
    left -= test(orbits, grid.radius * grid.radius, live, counts, k);
    step(orbits, live);
  }
}

export const masks: Strategy = {
  name: 'masks',
  description: 'Whole-image passes with a mask array, so that only live pixels step.',
  buildsOn: 'select',
  bytesPerPixel: 33,
  sources: sources('arrays/masks.ts', 'arrays/orbits.ts'),
  open: () => ({ compute }),
};
