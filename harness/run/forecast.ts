// What each case will cost, told before it runs: from a pilot on small pictures at first, and then
// from the pictures that the run has timed.
import { greatest } from 'd3-array';
import { usableCores } from '../../system/cores.js';
import { groupsOf, inParallel } from '../../system/lists.js';
import { sumOf } from '../check/counts.js';
import { referenceRow } from '../check/reference.js';
import type { PlannedCase } from '../plan/cases.js';
import type { Claim } from '../plan/pace.js';
import type { Plan, PlannedPicture } from '../plan/plan.js';
import { ENOUGH_ROUNDS } from '../statistics/estimate.js';
import type { Context } from '../process/context.js';
import { pixelsOf, variantKey } from '../results/cases.js';
import { gridOf } from '../scenes/axes.js';
import { type Picture, shrunkTo, viewKey } from '../scenes/scenes.js';
import { CaseProcess, endedBy } from './case-process.js';
import { type Cost, costOfRounds, LEAST_ROUNDS } from './schedule.js';

/** With at most this many steps, even plain Python takes only seconds, and no pilot is worth its time. */
const SMALL = 2e7;
/** The pilot's pictures grow until a call takes this long. */
const TELLING_MS = 12;
const PILOT_LIMIT_MS = 10_000;
/** A small picture fits the caches, and its pixels come cheaper than a large one's. */
const CACHE_FACTOR = 1.25;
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

const keyOf = ({ identity }: PlannedCase): string =>
  `${variantKey(identity)} ${viewKey(identity.view)}`;

export class Forecast {
  /** For each variant and view: what a round takes before it calls, and what a step takes. */
  readonly #known = new Map<string, { setUpMs: number; stepMs: number }>();

  costOf(planned: PlannedCase): Cost {
    const known = this.#known.get(keyOf(planned));
    if (!known) return UNKNOWN;
    const callMs = known.stepMs * stepsIn(planned.identity);
    // Before its samples a round makes a first call, while another case makes its own.
    return { callMs, startMs: known.setUpMs + callMs / Math.min(2, usableCores()) };
  }

  claimOf({ picture, cases, isMain, isLarge, mayGiveUp }: PlannedPicture, { pace }: Plan): Claim {
    const costs = cases.map((planned) => this.costOf(planned));
    const msFor = (rounds: number): number =>
      referenceMs(picture) + costOfRounds(costs, rounds, true);
    const leastMs = mayGiveUp ? 0 : msFor(pace.rounds ?? LEAST_ROUNDS);
    // A size beyond the main one is worth a tenth of the run, for the strategies that fit in that.
    const wantedMs = isMain
      ? msFor(ENOUGH_ROUNDS + 1)
      : Math.min(1.15 * msFor(LEAST_ROUNDS), isLarge ? pace.durationMs / 10 : Infinity);
    return { cases: cases.length, isMain, leastMs, wantedMs: Math.max(leastMs, wantedMs) };
  }

  learn(planned: PlannedCase, { callMs, startMs }: Cost): void {
    const setUpMs = Math.max(UNKNOWN.startMs, startMs - callMs);
    this.#known.set(keyOf(planned), { setUpMs, stepMs: callMs / stepsIn(planned.identity) });
  }

  /** Nothing is checked here, and a fault is passed over: the case's first round will meet it again. */
  async #tryOut(planned: PlannedCase, context: Context): Promise<void> {
    const { identity } = planned;
    const start = performance.now();
    let [process, picture]: [CaseProcess?, Picture?] = [];
    const known = { setUpMs: 0, stepMs: 0 };
    try {
      process = new CaseProcess(planned, context);
      for (let side = 4, ms = 0; ms < TELLING_MS && picture?.width !== identity.width; side *= 2) {
        picture = shrunkTo(identity, side);
        await process.open(gridOf(picture, identity.ranPrecision));
        const timeCall = async (): Promise<number> => (await process!.takeTurn(0, 1))[0].wallMs;
        ms = await timeCall();
        known.setUpMs ||= (performance.now() - start) / 2 + UNKNOWN.startMs / 2;
        // A long call may have been the JIT compiler's doing.
        if (ms >= TELLING_MS) ms = await timeCall();
        known.stepMs = (CACHE_FACTOR * ms) / stepsIn(picture);
        this.#known.set(keyOf(planned), known);
      }
    } catch (error) {
      if (endedBy(error, identity).status === 'timed-out' && process?.setupMs && picture)
        this.#known.set(keyOf(planned), {
          ...known,
          stepMs: context.timeLimitMs / stepsIn(picture),
        });
    } finally {
      await process?.child.end();
    }
  }

  /** Times each variant on small pictures of each view, unless all its pictures are small anyway. */
  pilot(cases: readonly PlannedCase[], context: Context): Promise<void> {
    const mostSteps = ({ identity }: PlannedCase): number =>
      pixelsOf(identity) * identity.maxIterations;
    const largest = groupsOf(cases, keyOf)
      .map((own) => greatest(own, mostSteps)!)
      .filter((planned) => mostSteps(planned) > SMALL);
    const brief = { ...context, timeLimitMs: Math.min(context.timeLimitMs, PILOT_LIMIT_MS) };
    return inParallel(largest, Math.min(2, usableCores()), (c) => this.#tryOut(c, brief));
  }
}
