// What each case will cost, told before it runs: a fixed cost for each call, and a cost for each step.
// Both come from the pilot's small pictures at first, and then from those that the run has timed.
import { greatest, least } from 'd3-array';
import { usableCores } from '../../system/cores.js';
import { sumOf } from '../check/counts.js';
import { referenceRow } from '../check/reference.js';
import type { PlannedCase } from '../plan/cases.js';
import type { Claim } from '../plan/pace.js';
import type { Plan, PlannedPicture } from '../plan/plan.js';
import { pixelsOf, variantKey } from '../results/cases.js';
import { gridOf } from '../scenes/axes.js';
import { type Picture, viewKey } from '../scenes/scenes.js';
import { ENOUGH_ROUNDS } from '../statistics/estimate.js';
import { type Cost, costOfRounds, LEAST_ROUNDS } from './schedule.js';

/** A small picture fits the caches, and its pixels come cheaper than a large one's. */
const CACHE_FACTOR = 1.15;
const UNKNOWN: Cost = { callMs: 0, startMs: 100 };
/** The reference's pace on one core of a slow laptop, in steps a millisecond. */
const REFERENCE_RATE = 2.5e5;

const meanCounts = new Map<string, number>();

/** About the sum of the picture's counts, from a few of its pixels. */
function stepsIn(picture: Picture): number {
  const key = `${viewKey(picture.view)} ${picture.maxIterations}`;
  if (!meanCounts.has(key)) {
    const maxIterations = Math.min(picture.maxIterations, 2000);
    const grid = gridOf({ ...picture, width: 16, height: 16, maxIterations }, 'f64');
    const counts = new Uint32Array(256);
    for (let j = 0; j < 16; j++) referenceRow(grid, j, counts);
    const whole = counts.map((count) => (count < maxIterations ? count : picture.maxIterations));
    meanCounts.set(key, 1 + sumOf(whole) / counts.length);
  }
  return meanCounts.get(key)! * pixelsOf(picture);
}

/** For the picture's own grid, and for the unseen one. */
export function referenceMs(picture: Picture): number {
  return (2 * stepsIn(picture)) / REFERENCE_RATE / usableCores();
}

export function forecastKey({ identity }: PlannedCase): string {
  return `${variantKey(identity)} ${viewKey(identity.view)}`;
}

type Seen = readonly [steps: number, callMs: number];

/**
 * Estimates the time of a call from pictures that were already timed, by interpolating between the two
 * nearest. Beyond the largest picture, it extends the line through the fastest picture and the largest.
 */
function callMsFor(steps: number, seen: readonly Seen[]): number {
  const sorted = seen.toSorted(([a], [b]) => a - b);
  const msOn = ([steps1, ms1]: Seen, [steps2, ms2]: Seen): number =>
    ms1 + (Math.max(0, ms2 - ms1) * (steps - steps1)) / (steps2 - steps1);
  const above = sorted.findIndex(([own]) => own >= steps);
  if (sorted[above]?.[0] === steps) return sorted[above][1];
  if (above >= 0) return msOn(sorted[above - 1] ?? [0, 0], sorted[above]);
  const fastest = least(sorted.slice(0, -1), ([, ms]) => ms) ?? [0, 0];
  return (
    CACHE_FACTOR *
    msOn(
      fastest,
      greatest(sorted, ([own]) => own)!,
    )
  );
}

export class Forecast {
  /** For each variant and view: what a round takes before it calls, and the calls by their steps. */
  readonly #known = new Map<string, { setUpMs: number; calls: Map<number, number> }>();

  costOf(planned: PlannedCase): Cost {
    const known = this.#known.get(forecastKey(planned));
    if (!known) return UNKNOWN;
    const callMs = callMsFor(stepsIn(planned.identity), [...known.calls]);
    // Before its samples a round makes a first call, while another case makes its own.
    return { callMs, startMs: known.setUpMs + callMs / Math.min(2, usableCores()) };
  }

  msFor({ picture, cases }: PlannedPicture, rounds: number): number {
    const costs = cases.map((planned) => this.costOf(planned));
    return referenceMs(picture) + costOfRounds(costs, rounds, true);
  }

  claimOf(planned: PlannedPicture, { pace, mayGiveUp }: Plan): Claim {
    const { cases, isMain } = planned;
    const leastMs = mayGiveUp ? 0 : this.msFor(planned, pace.rounds ?? LEAST_ROUNDS);
    const wantedMs = isMain
      ? this.msFor(planned, ENOUGH_ROUNDS + 1)
      : 1.15 * this.msFor(planned, LEAST_ROUNDS);
    return { cases: cases.length, isMain, leastMs, wantedMs: Math.max(leastMs, wantedMs) };
  }

  #note(planned: PlannedCase, picture: Picture, callMs: number, setUpMs: number): void {
    const calls = this.#known.get(forecastKey(planned))?.calls ?? new Map<number, number>();
    this.#known.set(forecastKey(planned), { setUpMs, calls: calls.set(stepsIn(picture), callMs) });
  }

  /** From a call of the pilot, whose process took `setUpMs` to start. In a round, two start at once. */
  glimpse(planned: PlannedCase, picture: Picture, callMs: number, setUpMs: number): void {
    this.#note(planned, picture, callMs, (setUpMs + UNKNOWN.startMs) / 2);
  }

  /** From a round. */
  learn(planned: PlannedCase, { callMs, startMs }: Cost): void {
    this.#note(planned, planned.identity, callMs, Math.max(UNKNOWN.startMs / 2, startMs - callMs));
  }

  forget(planned: PlannedCase): void {
    this.#known.delete(forecastKey(planned));
  }
}
