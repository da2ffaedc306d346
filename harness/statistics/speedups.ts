// Cases against each other, on one picture.
import { isTimed } from '../results/cases.js';
import type { Case, Results, Timed } from '../results/schema.js';
import { type Estimate, estimateRatio, estimateTime } from './estimate.js';

const times = new WeakMap<Timed['samplesMs'], Estimate>();

export function timeOf({ samplesMs }: Pick<Timed, 'samplesMs'>): Estimate {
  const time = times.get(samplesMs) ?? estimateTime(samplesMs);
  times.set(samplesMs, time);
  return time;
}

/** How many times faster `c` is than `other`. */
export function speedupOver(other: Timed, c: Timed): Estimate {
  return other === c ? { value: 1, low: 1, high: 1 } : estimateRatio(timeOf(other), timeOf(c));
}

export function isFaster(a: Timed, b: Timed): boolean {
  return speedupOver(b, a).low > 1;
}

/** Of the cases of one picture, the baseline strategy's first, if that has a time. */
export function baselineIn(cases: readonly Case[], baseline: string): Timed | undefined {
  const first = cases.find((c) => c.strategy === baseline);
  return first && isTimed(first) ? first : undefined;
}

/** The case of the strategy that `c` builds on, set up as much like `c` as there is one. */
export function parentOf(c: Case, cases: readonly Case[], results: Results): Timed | undefined {
  const parent = results.strategies.find(({ name }) => name === c.strategy)?.buildsOn;
  const likeness = (other: Case): number =>
    4 * Number(other.ranPrecision === c.ranPrecision) +
    2 * Number(other.threads === c.threads) +
    Number(other.decomposition === c.decomposition);
  return cases
    .filter(isTimed)
    .filter(({ strategy }) => strategy === parent)
    .sort((a, b) => likeness(b) - likeness(a))
    .at(0);
}

/** The best and the worst place that the intervals allow. They differ where cases are tied. */
export function rankOf(c: Timed, cases: readonly Timed[]): [best: number, worst: number] {
  return [
    1 + cases.filter((other) => isFaster(other, c)).length,
    cases.length - cases.filter((other) => isFaster(c, other)).length,
  ];
}

export function fastestFirst(cases: readonly Case[]): Timed[] {
  return cases.filter(isTimed).sort((a, b) => timeOf(a).value - timeOf(b).value);
}

/** Iterations a second, as a share of what the cores in use could do. */
export function shareOfLimit(c: Timed, results: Results): number | undefined {
  const facts = results.strategies.find(({ name }) => name === c.strategy);
  if (!c.coreLimit || !facts || facts.skipsPixels || facts.offCpu) return undefined;
  const share =
    c.sumOfCounts /
    (timeOf(c).value / 1000) /
    (c.coreLimit * Math.min(c.threads, results.environment.cores));
  return share <= 1 ? share : undefined; // it skips pixels, though it did not say so
}
