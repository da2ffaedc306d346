// Cases against each other, on one picture.
import { variantKey, caseKey, isTimed } from '../results/cases.js';
import { DIMENSIONS, varies } from '../results/dimensions.js';
import type { Case, Environment, Results, Timed } from '../results/schema.js';
import { ENOUGH_ROUNDS, type Estimate, estimateRatio, estimateTime, inverse } from './estimate.js';
import { pairedRatio } from './paired.js';

const times = new WeakMap<Timed['samplesMs'], Estimate>();

export function timeOf({ samplesMs }: Pick<Timed, 'samplesMs'>): Estimate {
  const time = times.get(samplesMs) ?? estimateTime(samplesMs);
  times.set(samplesMs, time);
  return time;
}

/** Closer than this, two kernels differ by less than two builds of one kernel do. */
export const TIE = 0.005;
/** Two cases that cannot be told apart are tied only if their ratio is known to lie this close to 1. */
const SAME = 0.03;
const LARGE_CORRECTION = 0.1;
/** What a correction may be off by, as a share of the wait. Losing a core also empties its caches. */
const CORRECTION_ERROR = 0.1;

/** How many times faster `c` is than `other`, in runs that did not take turns with each other. */
export function unpairedSpeedup(other: Timed, c: Timed): Estimate {
  return estimateRatio(timeOf(other), timeOf(c));
}

/** How many times faster `c` is than `other`, in one run. */
export function speedupOver(other: Timed, c: Timed): Estimate {
  if (other === c) return { value: 1, low: 1, high: 1 };
  return pairedRatio(other, c) ?? unpairedSpeedup(other, c);
}

function isClearlyAboveOne({ value, low }: Estimate, doubt = 0): boolean {
  return low > 1 + doubt && value >= 1 + TIE;
}

/** The errors of two corrections cancel, unless only one of the two cases has a clock of its own. */
function doubtBetween(a: Timed, b: Timed): number {
  const waited = Math.min(a.waitedShare ?? 0, b.waitedShare ?? 0);
  const areAlike = (a.wallMs === undefined) === (b.wallMs === undefined);
  return areAlike || waited <= LARGE_CORRECTION ? 0 : CORRECTION_ERROR * waited;
}

/** Whether much waiting for a core was taken out of `a`, while `b` could not be corrected at all. */
function isFavoured(a: Timed, b: Timed): boolean {
  return (a.waitedShare ?? 0) > LARGE_CORRECTION && b.waitedShare === undefined;
}

export function isLopsided(a: Timed, b: Timed): boolean {
  return isFavoured(a, b) || isFavoured(b, a);
}

/** How `a` stands to `b`. Not knowing of a difference is not the same as knowing that there is none. */
export type Order = 'faster' | 'slower' | 'tied' | 'undecided';

export function orderOf(a: Timed, b: Timed, speedup = speedupOver(b, a)): Order {
  const doubt = doubtBetween(a, b);
  if (isClearlyAboveOne(speedup, doubt)) return isFavoured(a, b) ? 'undecided' : 'faster';
  if (isClearlyAboveOne(inverse(speedup), doubt)) return isFavoured(b, a) ? 'undecided' : 'slower';
  const isNarrow = speedup.low >= 1 / (1 + SAME) && speedup.high <= 1 + SAME;
  return isNarrow && !isLopsided(a, b) ? 'tied' : 'undecided';
}

/** A strategy that is wrong anywhere in the run is faster than nothing. */
export function isFaster(a: Timed, b: Timed): boolean {
  return !a.isWrongSomewhere && orderOf(a, b) === 'faster';
}

/** About how many rounds would give two cases an order or a tie, if their ratio stayed as it is. */
export function roundsToDecide(
  a: Timed,
  b: Timed,
  { value, low, high } = speedupOver(b, a),
): number {
  const done = Math.min(a.samplesMs.length, b.samplesMs.length);
  // The interval of very few rounds is wide mostly because they are few.
  if (done < ENOUGH_ROUNDS) return 2 * ENOUGH_ROUNDS;
  const gap = Math.abs(Math.log(value));
  const narrowing = Math.log(high / low) / 2 / Math.max(gap, SAME - gap);
  return Math.min(1000, 10 * Math.ceil((1.5 * done * Math.max(1, narrowing) ** 2) / 10));
}

/** Of the cases of one picture, the baseline strategy's first, if that has a time. A variant's key names any other. */
export function baselineIn(cases: readonly Case[], baseline: string): Timed | undefined {
  const first = cases.find((c) => c.strategy === baseline || variantKey(c) === baseline);
  return first && isTimed(first) ? first : undefined;
}

/** The case of the strategy that `c` builds on, set up as much like `c` as there is one. */
export function parentOf(c: Case, cases: readonly Case[], results: Results): Timed | undefined {
  const parent = results.strategies.find(({ name }) => name === c.strategy)?.buildsOn;
  const likeness = (other: Case): number =>
    100 * Number(other.ranPrecision === c.ranPrecision) +
    10 * Number(other.threads === c.threads) +
    DIMENSIONS.filter(({ key }) => !varies(key, [c, other])).length;
  return cases
    .filter(isTimed)
    .filter(({ strategy }) => strategy === parent)
    .sort((a, b) => likeness(b) - likeness(a))
    .at(0);
}

/** With --against, the same case at each revision that it is held against. */
export function earlierOf<C extends Case>(c: Case, cases: readonly C[], results: Results): C[] {
  const keys = results.strategies
    .filter(({ earlierVersionOf, commit }) => earlierVersionOf === c.strategy && !commit?.isBetween)
    .map(({ name, threaded }) =>
      caseKey({ ...c, strategy: name, ...(!threaded && { threads: 1 }) }),
    );
  return keys.length === 0 ? [] : cases.filter((other) => keys.includes(caseKey(other)));
}

/** The best and the worst place that the intervals allow. They differ where cases have no clear order. */
export function rankOf(c: Timed, cases: readonly Timed[]): [best: number, worst: number] {
  return [
    1 + cases.filter((other) => isFaster(other, c)).length,
    cases.length - cases.filter((other) => isFaster(c, other)).length,
  ];
}

/** The cases that may win. */
export function contenders(cases: readonly Case[]): Timed[] {
  return cases.filter(isTimed).filter((c) => !c.isWrongSomewhere);
}

export function fastestFirst(cases: readonly Case[]): Timed[] {
  // Paired ratios know the order of close cases better than their times do.
  return cases.filter(isTimed).sort((a, b) => speedupOver(a, b).value - 1);
}

/**
 * How many full cores' arithmetic this many threads have. A core's second thread adds none. What an
 * efficiency core adds is not known, and so there is no answer for threads that need one.
 */
export function fullCoresUsed(threads: number, environment: Environment): number | undefined {
  const { cores, fullCores = cores, slowCores } = environment;
  return threads > fullCores && slowCores ? undefined : Math.min(threads, fullCores);
}

/** Iterations a second, as a share of what the cores in use could do. */
export function shareOfLimit(c: Timed, results: Results): number | undefined {
  const facts = results.strategies.find(({ name }) => name === c.strategy);
  const cores = fullCoresUsed(c.threads, results.environment);
  if (!cores || !c.coreLimit || !facts || facts.skipsPixels || facts.offCpu) return undefined;
  const share = c.sumOfCounts / (timeOf(c).value / 1000) / (c.coreLimit * cores);
  return share <= 1 ? share : undefined; // it skips pixels, though it did not say so
}
