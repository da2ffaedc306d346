// Finished pixels leave the arrays, so each pass is only as long as the live ones, and needs no
// mask. An index array remembers which pixel each orbit belongs to.
import type { Grid, Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';
import { type Orbits, orbitsOf } from './orbits.js';

/** Gives escaped orbits the count k, and moves the rest to the front. Returns how many are left. */
function sift(
  orbits: Orbits,
  pixel: Uint32Array,
  radius2: number,
  counts: Uint32Array,
  k: number,
): number {
  const { x, y, cRe, cIm } = orbits;
  let kept = 0;
  for (let p = 0; p < pixel.length; p++) {
    if (x[p] * x[p] + y[p] * y[p] > radius2) {
      counts[pixel[p]] = k;
    } else {
      x[kept] = x[p];
      y[kept] = y[p];
      cRe[kept] = cRe[p];
      cIm[kept] = cIm[p];
      pixel[kept++] = pixel[p];
    }
  }
  return kept;
}

function step({ x, y, cRe, cIm }: Orbits, length: number): void {
  for (let p = 0; p < length; p++) {
    const nextX = x[p] * x[p] - y[p] * y[p] + cRe[p];
    y[p] = 2 * x[p] * y[p] + cIm[p];
    x[p] = nextX;
  }
}

function compute(grid: Grid, counts: Uint32Array): void {
  const orbits = orbitsOf(grid);
  let pixel = new Uint32Array(counts.length);
  for (let p = 0; p < pixel.length; p++) pixel[p] = p;
  counts.fill(grid.maxIterations);
  for (let k = 0; k < grid.maxIterations && pixel.length > 0; k++) {
    pixel = pixel.subarray(0, sift(orbits, pixel, grid.radius * grid.radius, counts, k));
    step(orbits, pixel.length);
  }
}

export const compact: Strategy = {
  name: 'compact',
  description: 'Finished pixels leave the arrays, so each pass covers only live ones.',
  buildsOn: 'masks',
  bytesPerPixel: 36,
  sources: sources('arrays/compact.ts', 'arrays/orbits.ts'),
  open: () => ({ compute }),
};
