// The loops turned inside out, as NumPy's `where` has them: each iteration is a few passes over
// the whole image. Every pixel steps, and a select keeps the finished ones where they were. In
// Python this escapes the interpreter. Here there is none to escape, and the extra work shows.
import type { Grid, Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';
import { type Orbits, orbitsOf } from './orbits.js';

/** Marks and counts the pixels within the radius. Says whether there is any. */
function test({ x, y }: Orbits, radius2: number, live: Uint8Array, counts: Uint32Array): boolean {
  let any = 0;
  for (let p = 0; p < live.length; p++) {
    const within = x[p] * x[p] + y[p] * y[p] <= radius2 ? 1 : 0;
    live[p] = within;
    counts[p] += within;
    any |= within;
  }
  return any !== 0;
}

function step({ x, y, cRe, cIm }: Orbits, nextX: Float64Array, nextY: Float64Array): void {
  for (let p = 0; p < x.length; p++) {
    nextX[p] = x[p] * x[p] - y[p] * y[p] + cRe[p];
    nextY[p] = 2 * x[p] * y[p] + cIm[p];
  }
}

function keep({ x, y }: Orbits, live: Uint8Array, nextX: Float64Array, nextY: Float64Array): void {
  for (let p = 0; p < x.length; p++) {
    x[p] = live[p] ? nextX[p] : x[p];
    y[p] = live[p] ? nextY[p] : y[p];
  }
}

function compute(grid: Grid, counts: Uint32Array): void {
  const orbits = orbitsOf(grid);
  const live = new Uint8Array(counts.length);
  const nextX = new Float64Array(counts.length);
  const nextY = new Float64Array(counts.length);
  counts.fill(0);
  for (let k = 0; k < grid.maxIterations; k++) {
    if (!test(orbits, grid.radius * grid.radius, live, counts)) break;
    step(orbits, nextX, nextY);
    keep(orbits, live, nextX, nextY);
  }
}

export const select: Strategy = {
  name: 'select',
  description: 'Whole-image passes: every pixel steps, and a select keeps the finished ones.',
  buildsOn: 'split',
  bytesPerPixel: 49,
  sources: sources('arrays/select.ts', 'arrays/orbits.ts'),
  open: () => ({ compute }),
};
