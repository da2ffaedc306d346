// The slices of a run that tables, charts and findings are made from.
import { caseKey, isTimed, pixelsOf } from '../harness/results/cases.js';
import { distinct, groupsOf } from '../system/lists.js';
import type { Case, Identity, Results, Timed } from '../harness/results/schema.js';
import { pictureKey, viewKey } from '../harness/scenes/scenes.js';
import type { Estimate } from '../harness/statistics/estimate.js';
import { parentOf, speedupOver } from '../harness/statistics/speedups.js';

/** Something that a run can sweep. */
export interface Dimension {
  valueOf(c: Identity): number | string | undefined;
  /** Overwrites it, so that cases which differ in nothing else get one key. */
  readonly blank: Partial<Identity>;
}

export const SIZE: Dimension = {
  valueOf: (c) => `${c.width}x${c.height}`,
  blank: { width: 0, height: 0 },
};
export const ITERATIONS: Dimension = {
  valueOf: (c) => c.maxIterations,
  blank: { maxIterations: 0 },
};
export const THREADS: Dimension = { valueOf: (c) => c.threads, blank: { threads: 0 } };
export const PRECISION: Dimension = { valueOf: (c) => c.ranPrecision, blank: { precision: 'f64' } };

/** Cases that differ only along one dimension. */
export function seriesAlong(dimension: Dimension, cases: readonly Case[]): Case[][] {
  return groupsOf(cases, (c) => caseKey({ ...c, ...dimension.blank }));
}

export function varies(dimension: Dimension, cases: readonly Case[]): boolean {
  return distinct(cases, (c) => dimension.valueOf(c)).length > 1;
}

/** All the cases of each set of pictures that differ only in size, or only in iterations. */
export function sweepsAlong(dimension: Dimension, { cases }: Results): Case[][] {
  return groupsOf(cases, (c) => pictureKey({ ...c, ...dimension.blank }))
    .filter((sweep) => varies(dimension, sweep))
    .map((sweep) =>
      sweep.sort((a, b) => pixelsOf(a) - pixelsOf(b) || a.maxIterations - b.maxIterations),
    );
}

export function picturesOf({ cases }: Results): Case[][] {
  return groupsOf(cases, pictureKey);
}

/** For each scene, the cases at its own size if that ran, and else at the largest. */
export function mainPictures({ cases, scenes }: Results): Case[][] {
  return groupsOf(cases, (c) => viewKey(c.view)).map((ofScene) => {
    const scene = scenes.find(({ view }) => viewKey(view) === viewKey(ofScene[0].view));
    const isOwn = (c: Case): number =>
      Number(c.width === scene?.width && c.height === scene.height);
    return groupsOf(ofScene, pictureKey).sort(
      ([a], [b]) =>
        isOwn(b) - isOwn(a) || pixelsOf(b) - pixelsOf(a) || b.maxIterations - a.maxIterations,
    )[0];
  });
}

/** The series among `cases` that have times at two or more values of the dimension. */
export function timedSeries(dimension: Dimension, cases: readonly Case[]): Timed[][] {
  return seriesAlong(dimension, cases)
    .map((series) => series.filter(isTimed))
    .filter((series) => varies(dimension, series));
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
