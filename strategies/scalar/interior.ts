// Bounded pixels cost the most, and most of them lie in two shapes that have a formula: the main
// cardioid and the period-2 disc. A pixel in either gets its count without a single step.
import type { Grid, Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';
import { computeSplit, escapeCount } from './split.js';

// In both shapes the orbit is drawn to a cycle, and its distance shrinks by a factor λ each time
// round. At the edge |λ| is 1, and rounding may tip an orbit over, so we stop at 0.99. That keeps
// c at least 2.5e-5 from the edge, even at the cusp: hundreds of times the rounding of an f32 step.
const MULTIPLIER = 0.99;
const SQUARE = MULTIPLIER * MULTIPLIER;
const SLACK = 1 - SQUARE;

// The disc has λ = 4(c + 1). The cardioid has λ = 1 − √w, where w = 1 − 4c = u + vi. Squaring the
// roots out of |λ| ≤ m leaves |w|² + (1 − m²)² − 2u ≤ 2m²|w|.
export function isInterior(re: number, im: number): boolean {
  if ((re + 1) * (re + 1) + im * im <= SQUARE / 16) return true;
  const u = 1 - 4 * re;
  const w2 = u * u + 16 * im * im;
  const t = w2 + SLACK * SLACK - 2 * u;
  return t <= 0 || t * t < 4 * SQUARE * SQUARE * w2;
}

function compute(grid: Grid, counts: Uint32Array): void {
  // The shapes say where the orbit of 0 stays. A Julia set's orbits start elsewhere.
  if (grid.julia) return computeSplit(grid, counts);
  const { re, im, maxIterations } = grid;
  for (let j = 0; j < im.length; j++) {
    for (let i = 0; i < re.length; i++) {
      counts[j * re.length + i] = isInterior(re[i], im[j])
        ? maxIterations
        : escapeCount(0, 0, re[i], im[j], grid);
    }
  }
}

export const interior: Strategy = {
  name: 'interior',
  description: 'Skips the main cardioid and the period-2 disc, which are known to be bounded.',
  buildsOn: 'split',
  skipsPixels: true,
  sources: sources('scalar/interior.ts'),
  open: () => ({ compute }),
};
