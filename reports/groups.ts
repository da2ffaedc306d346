// The slices of a run that tables, charts and findings are made from.
import { caseKey, isTimed, pixelsOf } from '../harness/results/cases.js';
import { distinct, groupsOf } from '../system/lists.js';
import type { Case, Identity, Results, Timed } from '../harness/results/schema.js';
import { pictureKey } from '../harness/scenes/scenes.js';
import type { Estimate } from '../harness/statistics/estimate.js';
import { parentOf, speedupOver } from '../harness/statistics/speedups.js';

/** Something that a table or a chart can follow its cases along. */
export interface Sweep {
  valueOf(c: Identity): number | string | undefined;
  /** Overwrites it, so that cases which differ in nothing else get one key. */
  readonly blank: Partial<Identity>;
}

export const SIZE: Sweep = {
  valueOf: (c) => `${c.width}x${c.height}`,
  blank: { width: 0, height: 0 },
};
export const ITERATIONS: Sweep = {
  valueOf: (c) => c.maxIterations,
  blank: { maxIterations: 0 },
};
export const THREADS: Sweep = { valueOf: (c) => c.threads, blank: { threads: 0 } };
export const PRECISION: Sweep = { valueOf: (c) => c.ranPrecision, blank: { precision: 'f64' } };

/** Cases that differ only in what is swept. */
export function seriesAlong(along: Sweep, cases: readonly Case[]): Case[][] {
  return groupsOf(cases, (c) => caseKey({ ...c, ...along.blank }));
}

export function varies(along: Sweep, cases: readonly Case[]): boolean {
  return distinct(cases, (c) => along.valueOf(c)).length > 1;
}

/** All the cases of each set of pictures that differ only in size, or only in iterations. */
export function sweepsAlong(along: Sweep, { cases }: Results): Case[][] {
  return groupsOf(cases, (c) => pictureKey({ ...c, ...along.blank }))
    .filter((sweep) => varies(along, sweep))
    .map((sweep) =>
      sweep.sort((a, b) => pixelsOf(a) - pixelsOf(b) || a.maxIterations - b.maxIterations),
    );
}

export function picturesOf({ cases }: Results): Case[][] {
  return groupsOf(cases, pictureKey);
}

/** The series among `cases` that have times at two or more values of what is swept. */
export function timedSeries(along: Sweep, cases: readonly Case[]): Timed[][] {
  return seriesAlong(along, cases)
    .map((series) => series.filter(isTimed))
    .filter((series) => varies(along, series));
}

export interface Step {
  readonly from: Timed;
  readonly to: Timed;
  readonly gain: Estimate;
}

/** What a case's one idea bought, if the strategy that it builds on has a time on this picture. */
export function stepTo(to: Timed, cases: readonly Case[], results: Results): Step | undefined {
  const from = parentOf(to, cases, results);
  return from && from !== to ? { from, to, gain: speedupOver(from, to) } : undefined;
}
