// From what the cases of one picture have measured to their records in the results.
import type { Precision } from '../../strategies/contract.js';
import { countDifferences, sumOf } from '../check/counts.js';
import { type Counted, deal } from '../explain/work.js';
import { type PlannedCase } from '../plan/cases.js';
import type { Plan, PlannedPicture } from '../plan/plan.js';
import type { Context } from '../process/context.js';
import { isFault } from '../results/cases.js';
import { type Case, Identity, type Timed } from '../results/schema.js';
import type { Answers } from './answers.js';
import { endedBy, type Untimed } from './case-process.js';
import { LimitMeter } from './limit.js';
import { type Measurements, tooSlow } from './measurements.js';
import { LEAST_ROUNDS } from './schedule.js';

export const isExtraSize = ({ isExtra, isMain }: PlannedPicture): boolean => isExtra && !isMain;

export class Records {
  readonly meter = new LimitMeter();
  readonly #sums: Partial<Record<Precision, number>> = {};
  readonly #predicted = new Map<string, number>();
  #pixelsOffF64?: number;

  constructor(
    private readonly planned: PlannedPicture,
    private readonly plan: Plan,
    private readonly context: Context,
    private readonly answers: Answers,
  ) {}

  /** What we chose, a shorter time limit or an extra size, is never held against a user's kernel. */
  #excused(untimed: Untimed, { strategy }: PlannedCase): Untimed {
    if (untimed.status === 'timed-out' && this.context.timeLimitMs < this.plan.context.timeLimitMs)
      return endedBy(tooSlow(), Identity.parse(untimed));
    if (!isExtraSize(this.planned) || !isFault(untimed) || strategy.source.kind === 'built-in')
      return untimed;
    const identity = Identity.parse(untimed);
    const reason = `it does not work at this size, which you did not ask for: ${untimed.reason}`;
    return { ...identity, status: 'skipped', reason };
  }

  /** Only for a built-in strategy, whose deal of the pixels we know, and whose work is the counts. */
  #predict(planned: PlannedCase, counts: Uint32Array): number | undefined {
    const {
      identity: { decomposition, threads, width },
      strategy,
    } = planned;
    if (
      !decomposition ||
      threads < 2 ||
      strategy.skipsPixels ||
      strategy.source.kind !== 'built-in'
    )
      return undefined;
    return this.#speedupOf(decomposition, threads, { counts, width });
  }

  /** How a user's kernel shares out its work is not known, so it gets both of the usual ways. */
  #predictEach(
    { identity: { threads, width }, strategy, model }: PlannedCase,
    counts: Uint32Array,
  ): Timed['predictedSpeedups'] {
    if (threads < 2 || strategy.skipsPixels || strategy.source.kind === 'built-in')
      return undefined;
    const blocks = model?.isTransposed ? 'columns-block' : 'rows-block';
    return Object.fromEntries(
      [blocks, 'rows-cyclic'].map((name) => [
        name,
        this.#speedupOf(name, threads, { counts, width }),
      ]),
    );
  }

  #speedupOf(decomposition: string, threads: number, counted: Counted): number {
    const key = `${decomposition} ${threads}`;
    if (!this.#predicted.has(key))
      this.#predicted.set(key, deal(counted, decomposition, threads).speedup);
    return this.#predicted.get(key)!;
  }

  /** Until they are final, only the cases with rounds enough for an interval, marked as unfinished. */
  async of(cases: readonly Measurements[], { isFinal }: { isFinal: boolean }): Promise<Case[]> {
    const records: Case[] = [];
    for (const measured of cases) {
      const { untimed, planned, rounds } = measured;
      const { identity } = planned;
      if (untimed) records.push(this.#excused(untimed, planned));
      if (untimed || rounds.length < LEAST_ROUNDS) continue;

      const summary = { ...measured.summary(), isUnfinished: !isFinal || undefined };
      // Our counts say nothing of the work of a row that was not held to them.
      if (!summary.checkedBy || summary.checkedBy === 'reference') {
        records.push({ ...summary, sumOfCounts: 0 });
        continue;
      }
      const counts = await this.answers.counts(identity, identity.ranPrecision);
      const isBesideF64 = this.plan.comparesPrecisions && identity.ranPrecision === 'f32';
      records.push({
        ...summary,
        ...this.meter.figures(identity.ranPrecision),
        sumOfCounts: (this.#sums[identity.ranPrecision] ??= sumOf(counts)),
        pixelsOffF64: isBesideF64
          ? (this.#pixelsOffF64 ??= countDifferences(
              await this.answers.counts(identity, 'f32'),
              await this.answers.counts(identity, 'f64'),
            ))
          : undefined,
        predictedSpeedup: this.#predict(planned, counts),
        predictedSpeedups: this.#predictEach(planned, counts),
      });
    }
    return records;
  }
}
