// z as two plain numbers, which live in registers, so nothing is allocated. The squares that the
// escape test needs are used again for the step.
import type { Grid, Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';

export function escapeCount(x: number, y: number, cRe: number, cIm: number, grid: Grid): number {
  const { maxIterations } = grid;
  const radius2 = grid.radius * grid.radius;
  for (let count = 0; count < maxIterations; count++) {
    const xx = x * x;
    const yy = y * y;
    if (xx + yy > radius2) return count;
    y = 2 * x * y + cIm;
    x = xx - yy + cRe;
  }
  return maxIterations;
}

export function computeSplit(grid: Grid, counts: Uint32Array): void {
  const { re, im, julia } = grid;
  for (let j = 0; j < im.length; j++) {
    for (let i = 0; i < re.length; i++) {
      counts[j * re.length + i] = julia
        ? escapeCount(re[i], im[j], julia.re, julia.im, grid)
        : escapeCount(0, 0, re[i], im[j], grid);
    }
  }
}

export const split: Strategy = {
  name: 'split',
  description: 'Real and imaginary parts as plain numbers, with the squares reused.',
  buildsOn: 'naive',
  sources: sources('scalar/split.ts'),
  open: () => ({ compute: computeSplit }),
};
