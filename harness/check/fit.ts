// Fits the parts of a mistaken kernel to a sample of its counts.
import { modeFast } from 'simple-statistics';
import type { Grid } from '../../strategies/contract.js';
import { type Counting, followOrbit } from './mistakes.js';

/** One pixel: when its orbit escapes, and what the kernel said. */
export interface Observation {
  readonly step: number;
  readonly count: number;
}

/**
 * The ways of counting that fit best: with the full loop, then with one that is cut short.
 * The observations are in rising order of step.
 */
export function fitCounting(
  seen: readonly Observation[],
  offset: number,
  maxIterations: number,
): Counting[] {
  const firstBounded = seen.findIndex(({ step }) => step >= maxIterations);
  const longest = seen.slice(firstBounded >= 0 ? firstBounded : -Math.ceil(seen.length / 100));
  const bounded = modeFast(longest.map(({ count }) => count));

  // Move the end of the loop up through the steps, and keep the highest that fits the most pixels.
  const best = [true, false].map((isFull) => ({ isFull, tests: 0, score: -Infinity }));
  for (let k = 0, score = 0; k <= seen.length; k++) {
    const tests = k < seen.length ? seen[k].step : Infinity;
    if (k === 0 || tests !== seen[k - 1].step) {
      const kind = best[tests >= maxIterations ? 0 : 1];
      // Orbits that outlast the search have no step of their own, so they must get `bounded`.
      const isPossible = k === 0 || seen[k - 1].step <= maxIterations;
      if (isPossible && score >= kind.score) Object.assign(kind, { tests, score });
    }
    if (k < seen.length)
      score += Number(seen[k].count === tests + offset) - Number(seen[k].count === bounded);
  }
  // A kernel that writes the same value nearly everywhere has not been explained by a cut.
  const distinctBelow = (tests: number): number =>
    new Set(seen.filter(({ step }) => step < tests).map(({ step }) => step)).size;
  return best
    .filter(
      ({ isFull, tests, score }) => score > -Infinity && (isFull || distinctBelow(tests) >= 3),
    )
    .map(({ tests }) => ({ offset, tests, bounded }));
}

const SHORT_ORBIT = 200;

/** The roundest radius at which the most of these orbits escape at the step given for each. */
export function fitRadius(
  grid: Grid,
  escapes: readonly (readonly [pixel: number, step: number])[],
): number | undefined {
  const edges: { at: number; change: number }[] = [];
  for (const [pixel, step] of escapes) {
    if (step < 1 || step > SHORT_ORBIT) continue;
    let before = 0;
    followOrbit(grid, pixel, 'f64', step + 1, (size2, k) => {
      if (k < step) before = Math.max(before, size2);
      else if (size2 > before)
        edges.push({ at: Math.sqrt(before), change: 1 }, { at: Math.sqrt(size2), change: -1 });
      return false;
    });
  }
  edges.sort((a, b) => a.at - b.at || a.change - b.change);
  let best = { votes: 0, low: 0, high: 0 };
  for (let k = 0, votes = 0; k < edges.length - 1; k++) {
    votes += edges[k].change;
    if (votes > best.votes) best = { votes, low: edges[k].at, high: edges[k + 1].at };
  }
  const middle = (best.low + best.high) / 2;
  const rounded = [1, 2, 3].flatMap((digits) =>
    [middle, best.low, best.high].map((r) => Number(r.toPrecision(digits))),
  );
  const candidates = [grid.radius, Math.sqrt(grid.radius), grid.radius ** 2, ...rounded];
  return candidates.find(
    (radius) => radius > 0 && radius >= best.low * 0.999999 && radius <= best.high * 1.000001,
  );
}
