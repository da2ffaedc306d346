// The judges of cases. Each reference is computed once, however many kernels it serves.
import type { Grid, Precision } from '../../strategies/contract.js';
import type { Pixels } from '../../strategies/loaders/pixels.js';
import { digestOf } from '../check/counts.js';
import { type Judge, judgeBeside, judgeOn, noJudge } from '../check/judge.js';
import { referenceCounts } from '../check/reference-counts.js';
import { Refusal } from '../check/refusal.js';
import { revealingGrid, unseenBy } from '../conventions/reach.js';
import { reachOf } from '../conventions/subject.js';
import type { PlannedCase } from '../plan/cases.js';
import type { Context } from '../process/context.js';
import { gridOf } from '../scenes/axes.js';
import type { Picture } from '../scenes/scenes.js';
import { CaseProcess, endedBy } from './case-process.js';

export interface Judges {
  readonly timed: Judge;
  /** On a grid of nearly the same cost, which no strategy has seen in this run or in any other. */
  readonly unseen: Judge;
  /** On a grid of the same size that hides no skipped pixel, for a kernel whose own picture might. */
  readonly revealing?: Judge;
}

function keyOf({ re, im, maxIterations, radius, precision, julia }: Grid): string {
  return JSON.stringify([
    [re, im].map((axis) => digestOf(axis)),
    maxIterations,
    radius,
    precision,
    julia,
  ]);
}

function once<T>(known: Map<string, T>, key: string, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}

export class Answers {
  readonly #counts = new Map<string, Promise<Uint32Array>>();
  readonly #pixels = new Map<string, Promise<Pixels>>();
  /** Those of the contract, which all such kernels on a grid share. */
  readonly #shared = new Map<string, Judge>();
  readonly #judges = new Map<PlannedCase, Judges>();
  /**
   * How far the unseen grid is moved. It does not come from the run's seed, because a kernel that saves its
   * answers in a file must not meet the same unseen grid in the next run.
   */
  readonly #nudge = 1 + Math.random();

  /** The row of --reference is looked for among `cases`. */
  constructor(
    private readonly context: Context,
    private readonly cases: readonly PlannedCase[] = [],
  ) {}

  /** Computed only when asked for: if every strategy times out, it never is. */
  readonly #reference = (grid: Grid): Promise<Uint32Array> =>
    once(this.#counts, keyOf(grid), () => referenceCounts(grid, this.context.signal));

  /** Our own counts. */
  counts(picture: Picture, precision: Precision): Promise<Uint32Array> {
    return this.#reference(gridOf(picture, precision));
  }

  async #drawnByReference(grid: Grid): Promise<Pixels> {
    const rows = this.cases.filter(({ strategy }) => strategy.checking === 'is-reference');
    const row = rows.find(({ identity }) => identity.precision === grid.precision) ?? rows[0];
    let process: CaseProcess | undefined;
    try {
      // It is sent just what the other rows are, whatever its own model would make of that.
      const arrays = row.arrays ?? row.model?.arrays;
      process = new CaseProcess({ ...row, model: undefined, arrays }, this.context);
      return await process.draw(grid);
    } catch (error) {
      throw Refusal.skipped(
        `its reference, ${row.strategy.name}, drew no picture: ${endedBy(error, row.identity).reason}`,
      );
    } finally {
      await process?.child.end();
    }
  }

  #judgeOn(grid: Grid, { strategy, model }: PlannedCase): Judge {
    const { checking, source } = strategy;
    if (checking === 'by-reference')
      return judgeBeside(grid, () =>
        once(this.#pixels, keyOf(grid), () => this.#drawnByReference(grid)),
      );
    if (model) return judgeOn(grid, this.#reference, model);
    if (checking === 'unchecked' || (checking && source.kind !== 'built-in')) return noJudge(grid);
    return once(this.#shared, keyOf(grid), () => judgeOn(grid, this.#reference));
  }

  for(planned: PlannedCase): Judges {
    if (!this.#judges.has(planned)) {
      const {
        identity,
        model,
        strategy: { source },
      } = planned;
      // A kernel with a model is told the precision that was asked for, whatever it makes of it.
      const grid = gridOf(identity, model ? identity.precision : identity.ranPrecision);
      const reach = reachOf(source);
      const revealing =
        model && reach && !reach.hasOneSize ? revealingGrid(grid, reach, model) : undefined;
      this.#judges.set(planned, {
        timed: this.#judgeOn(grid, planned),
        unseen: this.#judgeOn(unseenBy(grid, this.#nudge, model), planned),
        revealing: revealing && this.#judgeOn(revealing, planned),
      });
    }
    return this.#judges.get(planned)!;
  }
}
