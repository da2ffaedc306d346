// What numexpr does to `select`: the passes become one, so nothing in between is stored, and the
// image is worked in blocks that stay in the cache. A block stops when all its pixels have.
import type { Grid, Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';
import { allocateOrbits, type Orbits, startOrbits } from './orbits.js';

const BLOCK = 512; // 18 kB of orbits and counts, within any level-1 cache

/** Tests, counts, steps and selects. Says whether any pixel was live. */
function pass({ x, y, cRe, cIm }: Orbits, radius2: number, counts: Uint32Array): boolean {
  let any = 0;
  for (let p = 0; p < counts.length; p++) {
    const xx = x[p] * x[p];
    const yy = y[p] * y[p];
    const nextX = xx - yy + cRe[p];
    const nextY = 2 * x[p] * y[p] + cIm[p];
    const live = xx + yy <= radius2 ? 1 : 0;
    x[p] = live ? nextX : x[p];
    y[p] = live ? nextY : y[p];
    counts[p] += live;
    any |= live;
  }
  return any !== 0;
}

function compute(grid: Grid, counts: Uint32Array): void {
  const orbits = allocateOrbits(BLOCK);
  for (let first = 0; first < counts.length; first += BLOCK) {
    const block = counts.subarray(first, first + BLOCK).fill(0);
    startOrbits(orbits, grid, first, block.length);
    for (let k = 0; k < grid.maxIterations; k++) {
      if (!pass(orbits, grid.radius * grid.radius, block)) break;
    }
  }
}

export const fused: Strategy = {
  name: 'fused',
  description: 'The passes of select fused into one, on blocks that fit the cache.',
  buildsOn: 'select',
  sources: sources('arrays/fused.ts', 'arrays/orbits.ts'),
  open: () => ({ compute }),
};
