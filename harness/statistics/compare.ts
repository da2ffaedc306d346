// Two runs, case by case.
import { caseKey, isFault, isTimed } from '../results/cases.js';
import { machineDifferences } from '../results/environment.js';
import type { Case, Results } from '../results/schema.js';
import { numberIn, refuse } from '../settings/values.js';
import { type Estimate, estimateRatio } from './estimate.js';
import { timeOf } from './speedups.js';

export interface Change {
  readonly old: Case;
  readonly new: Case;
  /** New time over old: above 1 is slower. */
  readonly ratio?: Estimate;
  readonly verdict: 'faster' | 'slower' | 'same' | 'broken' | 'mended' | 'not timed';
  readonly isRegression: boolean;
}

export interface Comparison {
  readonly threshold: number;
  readonly changes: readonly Change[];
  readonly onlyOld: readonly Case[];
  readonly onlyNew: readonly Case[];
  readonly machineDifferences: readonly string[];
}

function changeOf(old: Case, now: Case, threshold: number): Change {
  const both = { old, new: now };
  if (isTimed(old) && isTimed(now)) {
    const ratio = estimateRatio(timeOf(now), timeOf(old));
    const verdict = ratio.low > 1 ? 'slower' : ratio.high < 1 ? 'faster' : 'same';
    return {
      ...both,
      ratio,
      verdict,
      isRegression: ratio.low > 1 + threshold,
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

/** From per cent, as typed, to a share. A bare 0.05 could be meant either way. */
export function thresholdOf(text: string): number {
  const perCent = numberIn('threshold', text.replace(/\s*%\s*$/, ''), 0, 1e6);
  if (perCent > 0 && perCent < 1 && !text.includes('%'))
    refuse(
      'threshold',
      text,
      `per cent with its sign: ${perCent}% or ${Number((100 * perCent).toPrecision(12))}%`,
    );
  return perCent / 100;
}

/** `threshold` is a share: 0.05 for 5%. */
export function compareRuns(old: Results, now: Results, threshold: number): Comparison {
  const [before, after] = [old, now].map(({ cases }) => new Map(cases.map((c) => [caseKey(c), c])));
  return {
    threshold,
    changes: now.cases
      .filter((c) => before.has(caseKey(c)))
      .map((c) => changeOf(before.get(caseKey(c))!, c, threshold)),
    onlyOld: old.cases.filter((c) => !after.has(caseKey(c))),
    onlyNew: now.cases.filter((c) => !before.has(caseKey(c))),
    machineDifferences: machineDifferences(old.environment, now.environment),
  };
}
