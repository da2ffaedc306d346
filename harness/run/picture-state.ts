// The cases of one picture while they are being timed: their answers, and how each of them stands.
import type { Precision } from '../../strategies/contract.js';
import { distinct } from '../../system/lists.js';
import { Refusal } from '../check/refusal.js';
import { countDifferences, sumOf } from '../check/counts.js';
import { deal } from '../explain/work.js';
import { type PlannedCase, smallerTimeOut } from '../plan/cases.js';
import type { Plan, PlannedPicture } from '../plan/plan.js';
import type { Context } from '../process/context.js';
import { type Case, type Results, type Timed, TOO_SLOW } from '../results/schema.js';
import { ENOUGH_ROUNDS, relativeError } from '../statistics/estimate.js';
import { baselineIn, earlierOf, parentOf, speedupOver, timeOf } from '../statistics/speedups.js';
import { Answers } from './answers.js';
import { type Forecast, referenceMs } from './forecast.js';
import { LimitMeter } from './limit.js';
import { Measurements } from './measurements.js';
import { casesThatDoNotFit, LEAST_ROUNDS, type Standing } from './schedule.js';

export interface CaseStanding extends Standing {
  readonly measured: Measurements;
  /** The cases that the reports compare it with. */
  readonly partners: CaseStanding[];
}

export class PictureState {
  readonly cases: readonly Measurements[];
  readonly baseline?: Measurements;
  readonly context: Context;
  readonly endsAt: number;
  readonly isMain: boolean;
  readonly answers: Answers;
  readonly #meter = new LimitMeter();
  readonly #sums: Partial<Record<Precision, number>> = {};
  readonly #predicted = new Map<PlannedCase, number>();
  #pixelsOffF64?: number;

  constructor(
    { picture, cases, mayGiveUp, isMain }: PlannedPicture,
    private readonly plan: Plan,
    private readonly results: Results,
    forecast: Forecast,
    ms: number,
  ) {
    this.endsAt = performance.now() + ms;
    this.isMain = isMain;
    // Where the forecast was far too low, one call could otherwise take the rest of the run.
    const timeLimitMs = Math.min(
      plan.context.timeLimitMs,
      mayGiveUp ? Math.max(ms, 5000) : Infinity,
    );
    this.context = { ...plan.context, timeLimitMs };
    this.cases = cases.map((planned) => new Measurements(planned, forecast.costOf(planned)));
    this.baseline = this.cases.find(({ planned }) => planned.identity.strategy === plan.baseline);

    this.answers = new Answers(plan.context.signal);

    const skip = (measured: Measurements, reason: string): void =>
      measured.endWith(new Refusal({ status: 'skipped', reason }));
    for (const measured of this.cases) {
      const slow = smallerTimeOut(measured.planned.identity, results.cases);
      if (slow) skip(measured, `it timed out on less work, at ${slow.width}×${slow.height}`);
    }
    if (!mayGiveUp) return;
    const candidates = this.standings(this.cases).filter(
      (c) => !c.measured.planned.strategy.fault && !c.measured.planned.refusal,
    );
    for (const { measured } of casesThatDoNotFit(
      candidates,
      LEAST_ROUNDS,
      ms - referenceMs(picture),
    ))
      skip(measured, TOO_SLOW);
  }

  /** The cases that have samples, and no fault. */
  get timed(): Measurements[] {
    return this.cases.filter(({ untimed, rounds }) => !untimed && rounds.length > 0);
  }

  /** Before and after each round's turns, so that the readings see the same clock speed as the cases. */
  readMachine(): void {
    const onCpu = this.cases.filter(({ planned, untimed }) => !untimed && !planned.strategy.offCpu);
    this.#meter.read(distinct(onCpu, ({ planned }) => planned.identity.ranPrecision));
  }

  /** Of those among `cases` that have not ended. */
  standings(cases: readonly Measurements[]): CaseStanding[] {
    const records = new Map(this.timed.map((m) => [m, { ...m.summary(true), sumOfCounts: 0 }]));
    const all = [...records.values()];
    const partnersOf = (c?: Timed): Timed[] =>
      c
        ? [
            baselineIn(all, this.plan.baseline),
            parentOf(c, all, this.results),
            earlierOf(c, all, this.results),
          ].filter((other): other is Timed => !!other && other !== c)
        : [];
    const standings = cases
      .filter(({ untimed }) => !untimed)
      .map((measured) => {
        const c = records.get(measured);
        const others = partnersOf(c);
        const errors = others.map((other) => relativeError(speedupOver(other, c!)));
        // A case that is compared with nothing goes on until its time is known instead.
        const isAlone = all.length === 1 || !this.baseline || !!this.baseline.untimed;
        if (c && isAlone) errors.push(relativeError(timeOf(c)));
        const { callMs, startMs } = measured;
        const error = c ? Math.max(0, ...errors) : Infinity;
        const { within, rounds } = this.plan.pace;
        measured.isSure =
          rounds === undefined &&
          others.length > 0 &&
          measured.rounds.length >= ENOUGH_ROUNDS &&
          error <= within;
        const isBaseline = measured === this.baseline;
        return {
          measured,
          callMs,
          startMs,
          error,
          isBaseline,
          others,
          partners: [] as CaseStanding[],
        };
      });
    for (const { others, partners } of standings)
      partners.push(...standings.filter(({ measured }) => others.includes(records.get(measured)!)));
    return standings;
  }

  /** Only for a built-in strategy, whose deal of the pixels we know, and whose work is the counts. */
  #predict(planned: PlannedCase, counts: Uint32Array): number | undefined {
    const {
      identity: { decomposition, threads, width },
      strategy,
    } = planned;
    if (!decomposition || threads < 2 || strategy.skipsPixels || !('builtIn' in strategy.source))
      return undefined;
    if (!this.#predicted.has(planned))
      this.#predicted.set(planned, deal({ counts, width }, decomposition, threads).speedup);
    return this.#predicted.get(planned);
  }

  /** Until they are final, only the cases with rounds enough for an interval, marked as unfinished. */
  async records({ isFinal }: { isFinal: boolean }): Promise<Case[]> {
    const records: Case[] = [];
    for (const measured of this.cases) {
      const { untimed, planned, rounds } = measured;
      const { identity } = planned;
      if (
        untimed?.status === 'timed-out' &&
        this.context.timeLimitMs < this.plan.context.timeLimitMs
      )
        records.push({ ...untimed, status: 'skipped', reason: TOO_SLOW });
      else if (untimed) records.push(untimed);
      if (untimed || rounds.length < LEAST_ROUNDS) continue;

      const counts = await this.answers.counts(identity, identity.ranPrecision);
      const isBesideF64 = this.plan.comparesPrecisions && identity.ranPrecision === 'f32';
      records.push({
        ...measured.summary(),
        ...this.#meter.figures(identity.ranPrecision),
        sumOfCounts: (this.#sums[identity.ranPrecision] ??= sumOf(counts)),
        pixelsOffF64: isBesideF64
          ? (this.#pixelsOffF64 ??= countDifferences(
              await this.answers.counts(identity, 'f32'),
              await this.answers.counts(identity, 'f64'),
            ))
          : undefined,
        predictedSpeedup: this.#predict(planned, counts),
        isUnfinished: !isFinal || undefined,
      });
    }
    return records;
  }
}
