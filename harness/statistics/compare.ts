// What has changed, case by case: between two runs, or within one that ran --against a revision.
import { median } from 'd3-array';
import { caseKey, isFault, isTimed } from '../results/cases.js';
import { machineDifferences } from '../results/machines.js';
import type { Case, Results, Timed } from '../results/schema.js';
import type { Value } from '../settings/catalogue.js';
import { refuse, shareIn, textOf } from '../settings/values.js';
import type { Estimate } from './estimate.js';
import { earlierOf, orderOf, speedupOver, unpairedSpeedup } from './speedups.js';

/** A machine's speed differs by less than this between two quiet runs. */
const SAME_SPEED = 0.03;

export interface Change {
  readonly old: Case;
  readonly new: Case;
  /** New time over old: above 1 is slower. */
  readonly ratio?: Estimate;
  readonly verdict: 'faster' | 'slower' | 'same' | 'undecided' | 'broken' | 'mended' | 'not timed';
  readonly isRegression: boolean;
}

export interface Comparison {
  readonly threshold: number;
  readonly changes: readonly Change[];
  readonly onlyOld: readonly Case[];
  readonly onlyNew: readonly Case[];
  readonly machineDifferences: readonly string[];
  /** The machine's speed in the new run over that in the old, if the two clearly differ. */
  readonly machineSpeed?: number;
}

function changeOf(old: Case, now: Case, threshold: number, ratioOf: typeof speedupOver): Change {
  const both = { old, new: now };
  if (isTimed(old) && isTimed(now)) {
    const ratio = ratioOf(now, old);
    const order = orderOf(old, now, ratio);
    // An earlier side that has read today's files may only seem to be the same.
    const same = old.fromWorkTree ? 'undecided' : 'same';
    const verdict = (
      { faster: 'slower', slower: 'faster', tied: same, undecided: 'undecided' } as const
    )[order];
    return {
      ...both,
      ratio,
      verdict,
      isRegression: verdict === 'slower' && ratio.low > 1 + threshold,
    };
  }
  // A case that used to finish and now hangs must not pass for want of a time.
  const isBroken =
    (isFault(now) && !isFault(old)) ||
    (now.status === 'wrong' && old.status !== 'wrong') ||
    (now.status === 'timed-out' && isTimed(old));
  if (isBroken) return { ...both, verdict: 'broken', isRegression: true };
  return {
    ...both,
    verdict: isTimed(now) && old.status !== 'skipped' ? 'mended' : 'not timed',
    isRegression: false,
  };
}

/** Whether the change leaves it open that the case has regressed. */
export function isOpen(
  { old, new: now, ratio, verdict, isRegression }: Change,
  threshold: number,
): boolean {
  if (isRegression) return false;
  if (verdict === 'slower') return ratio!.high > 1 + threshold || !!old.fromWorkTree;
  return verdict === 'undecided' || (isTimed(old) && !isTimed(now));
}

/** From per cent, as typed, to a share. A bare 0.05 could be meant either way. */
export function thresholdOf(value: Value = 5): number {
  const text = textOf(value);
  const perCent = Number((100 * shareIn('threshold', text, 0, 1e6)).toPrecision(12));
  if (perCent > 0 && perCent < 1 && !text.includes('%'))
    refuse(
      'threshold',
      text,
      `per cent with its sign: ${perCent}% or ${Number((100 * perCent).toPrecision(12))}%`,
    );
  return perCent / 100;
}

/** By the fixed loops that each run timed between its rounds. Older files have only the vector one. */
function machineSpeedOf(changes: readonly Change[]): number | undefined {
  const ratioBy = (key: keyof Timed & ('chainRate' | 'coreLimit')): number | undefined =>
    median(changes, ({ old, new: now }) =>
      isTimed(old) && isTimed(now) ? (now[key] ?? NaN) / (old[key] ?? NaN) : NaN,
    );
  const ratio = ratioBy('chainRate') ?? ratioBy('coreLimit') ?? 1;
  return Math.abs(Math.log(ratio)) > SAME_SPEED ? ratio : undefined;
}

/** `threshold` is a share: 0.05 for 5%. */
export function compareRuns(old: Results, now: Results, threshold: number): Comparison {
  const [before, after] = [old, now].map(({ cases }) => new Map(cases.map((c) => [caseKey(c), c])));
  const changes = now.cases
    .filter((c) => before.has(caseKey(c)))
    .map((c) => changeOf(before.get(caseKey(c))!, c, threshold, unpairedSpeedup));
  return {
    threshold,
    changes,
    onlyOld: old.cases.filter((c) => !after.has(caseKey(c))),
    onlyNew: now.cases.filter((c) => !before.has(caseKey(c))),
    machineDifferences: machineDifferences(old.environment, now.environment),
    machineSpeed: machineSpeedOf(changes),
  };
}

/** The user's files against their earlier versions, if the run had --against. */
export function compareRevisions(results: Results): Comparison | undefined {
  if (!results.against) return undefined;
  const { threshold } = results.against;
  const changes = results.cases.flatMap((c) =>
    earlierOf(c, results.cases, results).map((old) => changeOf(old, c, threshold, speedupOver)),
  );
  return { threshold, changes, onlyOld: [], onlyNew: [], machineDifferences: [] };
}

/** Whether `bench` exits 1. A fault that only an earlier version of a file has does not count. */
export function hasFailed(results: Results): boolean {
  const earlier = results.strategies.filter((s) => s.earlierVersionOf).map(({ name }) => name);
  return (
    results.cases.some((c) => isFault(c) && !earlier.includes(c.strategy)) ||
    !!compareRevisions(results)?.changes.some(({ isRegression }) => isRegression)
  );
}
