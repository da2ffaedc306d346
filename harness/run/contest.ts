// One case, round by round. Every round is a fresh process, so that the rounds differ in all the
// ways that two runs would: another JIT outcome, another memory layout.
import { median } from 'simple-statistics';
import type { Answer } from '../check/answer.js';
import { sumOf } from '../check/counts.js';
import type { Samples } from '../child/subject.js';
import type { Case } from '../results/schema.js';
import { nudged } from '../scenes/axes.js';
import { estimateTime } from '../statistics/estimate.js';
import { type Context, withStrategy } from './context.js';
import type { Trial } from './plan.js';
import type { Contestant, Rules } from './schedule.js';
import { endedBy, Ending, Turn } from './turn.js';

/** A call this long, that is about as fast cold as warm, has little need of a call before it. */
const LONG_CALL_MS = 300;
const NEW_GRIDS = 4;

export interface Answers {
  readonly timed: Answer;
  readonly unseen: Answer;
}

interface Round extends Samples {
  readonly setupMs: number;
  readonly firstCallMs: number;
  readonly differingPixels: number;
}

const brief = (ms: number): number => Number(ms.toPrecision(6));

export class Contest implements Contestant {
  readonly #rounds: Round[] = [];
  #label?: string;
  #ending?: Case;
  /** Whether its next round is one cold call. */
  #isSpared = false;

  constructor(
    readonly trial: Trial,
    private readonly answers: Answers,
    private readonly rules: Rules,
    private readonly context: Context,
  ) {}

  async #measure(turn: Turn, firstMs: number): Promise<Samples> {
    const { budgetMs } = this.rules;
    const warmUpMs = Math.min(Math.max(budgetMs / 12, Math.min(budgetMs / 7, 120), 20), 2000);
    const sampleMs = Math.min(Math.max(budgetMs / 50, 8), 500);
    const measure = (warm: number): Promise<Samples> =>
      turn.session.ask(
        turn.limits.calls(warm > 0 ? 2 : 1, turn.pixels, 4 * (warm + sampleMs)),
        'measure',
        warm,
        sampleMs,
      );
    if (firstMs < warmUpMs) return measure(warmUpMs);
    // A long first call has been the warm-up, unless much of it went on compiling.
    const second = await measure(0);
    const asFast = firstMs > LONG_CALL_MS ? 0.8 : 0.95;
    return median(second.samplesMs) > asFast * firstMs ? second : measure(warmUpMs);
  }

  /** A strategy that keeps its answer is either wrong on a new grid, or slow on it just once. */
  async #checkForMemory(turn: Turn, steadyMs: number): Promise<void> {
    const { session, limits, pixels } = turn;
    const { timed, unseen } = this.answers;
    const output = await session.ask(limits.calls(1, pixels), 'call', unseen.grid);
    await turn.judge(
      output,
      unseen,
      ' on a grid that it had not seen',
      'it may remember its answer from call to call',
    );
    if (output.samplesMs[0] < 2 * steadyMs) return;
    for (let k = 0; k < NEW_GRIDS; k++) {
      if (
        !(await session.ask(
          limits.calls(2, pixels),
          'isSlowOnlyOnce',
          nudged(timed.grid, k + 2),
          steadyMs,
        ))
      )
        return;
    }
    const reason =
      'it remembers its answer from call to call: it is only fast on a grid that it has seen before';
    throw new Ending({ status: 'wrong', reason, differingPixels: 0 });
  }

  /** Returns what a later round will cost, in milliseconds, or nothing if this was the last. */
  async #play(turn: Turn, start: number): Promise<number | undefined> {
    await turn.open(this.answers.timed);
    this.#label = turn.label;
    const openedMs = performance.now() - start;
    const first = await turn.firstCall(this.answers.timed);
    const [firstCallMs] = first.samplesMs;
    const measuring = performance.now();
    const samples = this.#isSpared ? first : await this.#measure(turn, firstCallMs);
    const measuredMs = performance.now() - measuring;
    const later = await turn.judge(
      samples,
      this.answers.timed,
      ' in the last timed call, though the first was right',
    );
    const differingPixels = Math.max(later, turn.differingPixels);
    this.#rounds.push({ ...samples, setupMs: turn.setupMs, firstCallMs, differingPixels });
    if (this.#isSpared) return undefined;
    if (this.#rounds.length > 1) return performance.now() - start;

    const steadyMs = median(samples.samplesMs);
    const costMs = openedMs + firstCallMs + measuredMs;
    // As slow the second time as the first, it remembers nothing.
    const isSteadilySlow = steadyMs > LONG_CALL_MS && firstCallMs < 1.1 * steadyMs;
    if (!isSteadilySlow) await this.#checkForMemory(turn, steadyMs);
    // Only where there is time for just one more round. The interval then spans warm and cold.
    this.#isSpared =
      isSteadilySlow && this.rules.rounds === undefined && costMs > this.rules.budgetMs;
    return costMs;
  }

  async takeTurn(): Promise<number | undefined> {
    const { entrant, identity } = this.trial;
    try {
      if (entrant.fault) throw entrant.fault;
      return await withStrategy(
        entrant.source,
        entrant.threaded ? identity.threads : undefined,
        this.context,
        (session, limits, bootedAt) =>
          this.#play(
            new Turn(session, limits, this.trial),
            bootedAt - (this.context.starter?.meanMs ?? 0),
          ),
      );
    } catch (error) {
      this.#ending = endedBy(error, { ...identity, label: this.#label });
      return undefined;
    }
  }

  async outcome(): Promise<Case> {
    if (this.#ending) return this.#ending;
    const rounds = this.#rounds;
    const usual = (pick: (round: Round) => number): number => brief(median(rounds.map(pick)));
    const samplesMs = rounds.map((round) => round.samplesMs.map(brief));
    const typical = rounds.toSorted((a, b) => median(a.samplesMs) - median(b.samplesMs))[
      (rounds.length - 1) >> 1
    ];
    return {
      ...this.trial.identity,
      label: this.#label,
      status: 'ok',
      differingPixels: Math.max(...rounds.map((round) => round.differingPixels)),
      samplesMs,
      medianMs: estimateTime(samplesMs).value,
      setupMs: usual((round) => round.setupMs),
      firstCallMs: usual((round) => round.firstCallMs),
      cpuMs: usual((round) => round.cpuMs),
      wallMs: typical.wallMs && usual((round) => round.wallMs ?? 0),
      peakBytes: median(rounds.map((round) => round.peakBytes)),
      unsettledRounds: rounds.filter((round) => !round.settled).length,
      workers: typical.workers?.map((worker) => ({ ...worker, busyMs: brief(worker.busyMs) })),
      sumOfCounts: sumOf(await this.answers.timed.counts()),
    };
  }
}
