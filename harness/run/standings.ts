// How the cases of one picture stand after a round: how well each is known, and against whom.
import type { Results, Timed } from '../results/schema.js';
import { relativeError } from '../statistics/estimate.js';
import { earlierOf, fastestFirst, parentOf, speedupOver, timeOf } from '../statistics/speedups.js';
import type { Measurements } from './measurements.js';
import type { Standing } from './schedule.js';
import { isClearOf, isOrderOpen } from './stopping.js';

export interface CaseStanding extends Standing {
  readonly measured: Measurements;
  /** The cases that the reports compare it with, and those with which it may yet change places. */
  readonly partners: readonly Measurements[];
}

/** Of the cases that have not ended. */
export function standingsOf(
  cases: readonly Measurements[],
  baseline: Measurements | undefined,
  results: Results,
): CaseStanding[] {
  const living = cases.filter(({ untimed }) => !untimed);
  const records = new Map<Measurements, Timed>(
    living
      .filter(({ rounds }) => rounds.length > 0)
      .map((measured) => [measured, { ...measured.summary(true), sumOfCounts: 0 }]),
  );
  const all = [...records.values()];
  const ranked = fastestFirst(all);
  const baseRecord = baseline && records.get(baseline);

  return living.map((measured) => {
    const { callMs, startMs } = measured;
    const own = { measured, callMs, startMs, isBaseline: measured === baseline };
    const c = records.get(measured);
    if (!c) return { ...own, error: Infinity, hasRival: false, partners: [] };

    const isOther = (other?: Timed): other is Timed => !!other && other !== c;
    const earlier = earlierOf(c, all, results);
    const compared = [baseRecord, parentOf(c, all, results), ...earlier].filter(isOther);
    const errors = compared.map((other) => relativeError(speedupOver(other, c)));
    // A case that is compared with nothing goes on until its time is known instead.
    const isAlone = all.length === 1 || !baseRecord;
    if (isAlone) errors.push(relativeError(timeOf(c)));

    const place = ranked.indexOf(c);
    const rivals = [ranked[place - 1], ranked[place + 1]]
      .filter(isOther)
      .filter((other) => isOrderOpen(speedupOver(other, c)));
    rivals.push(
      ...earlier.filter((old) => !isClearOf(speedupOver(c, old), 1 + results.against!.threshold)),
    );
    const others = [...compared, ...rivals];
    return {
      ...own,
      error: Math.max(0, ...errors),
      isAlone,
      hasRival: rivals.length > 0,
      partners: living.filter((other) => others.includes(records.get(other)!)),
    };
  });
}
