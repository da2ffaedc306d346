// One case in a process of its own: it is opened, called under the time limit, and its output judged.
import type { Grid } from '../../strategies/contract.js';
import type { Source } from '../../strategies/load.js';
import { timeAway } from '../../system/clock.js';
import { descendantsOf } from '../../system/usage.js';
import type { Pixels, SentGrid } from '../../strategies/loaders/pixels.js';
import { workNotShown } from '../conventions/reach.js';
import type { Drawn, Judge, Verdict } from '../check/judge.js';
import { Refusal } from '../check/refusal.js';
import { sentGrid } from '../check/model.js';
import { wordsOf } from '../check/words.js';
import type { PlannedCase } from '../plan/cases.js';
import { setupInCopy, straysAmong } from '../plan/copy.js';
import type { Context } from '../process/context.js';
import { Fault, type Limit, StrategyProcess } from '../process/strategy-process.js';
import type { Sample, CheckedTurn, Written } from '../process/timed-kernel.js';
import { variablesFor } from '../results/environment.js';
import type { Setup } from '../results/dimension.js';
import { setupOf } from '../results/dimensions.js';
import { withoutSecrets } from '../results/privacy.js';
import type { Case, CheckedBy, Identity, Timed } from '../results/schema.js';
import type { Handlers } from '../process/main.js';

const LONGEST_REASON = 4000;

export type Ran = Pick<
  Identity,
  'label' | 'compileLine' | 'compiler' | 'variables' | 'conventions' | 'versions' | 'fromWorkTree'
>;

export type Untimed = Exclude<Case, Timed>;

/** The case that an error amounts to. Any other error is the harness's own, and is thrown on. */
export function endedBy(error: unknown, identity: Identity): Untimed {
  if (!(error instanceof Refusal || error instanceof Fault)) throw error;
  const reason = withoutSecrets(error.message).slice(0, LONGEST_REASON);
  if (error instanceof Refusal) return { ...identity, ...error.outcome, reason };
  // To write outside its buffer is a mistake in the kernel, even where it runs on.
  return error.code === 'overrun'
    ? { ...identity, status: 'wrong', reason, differingPixels: 0 }
    : { ...identity, status: error.status, reason };
}

export type Right = Extract<Verdict, { kind: 'right' }>;

/** Of a case that has passed its judge. */
export function outcomeOf(checkedBy?: CheckedBy): Pick<Timed, 'status' | 'checkedBy'> {
  return checkedBy ? { status: 'ok', checkedBy } : { status: 'unchecked' };
}

export type Child = Pick<StrategyProcess, keyof StrategyProcess>;

/** Starts a strategy's process. Tests of rounds give a fake one, and so need not wait. */
export type Starter = (source: Source, context: Context, env?: Record<string, string>) => Child;

export const startProcess: Starter = (...args) => new StrategyProcess(...args);

export class CaseProcess {
  readonly child: Child;
  /** What really ran, as far as that is known yet. */
  readonly ran: Ran = {};
  setupMs = 0;
  /** Of a whole program, in one of its probes. */
  usedSeveralCores = false;
  /** The one thread that has been seen to do the work of its calls, if one has. */
  workingThread?: number;
  readonly #setup: Setup;
  #loaded?: Promise<void>;
  #pixels = 0;

  constructor(
    readonly planned: PlannedCase,
    private readonly context: Context,
    start = startProcess,
  ) {
    const { strategy, identity } = planned;
    const refusal = strategy.fault ?? planned.refusal;
    if (refusal) throw refusal;
    if (planned.model) this.ran.conventions = wordsOf(planned.model, identity.view.radius);
    const setup = setupOf(identity, strategy);
    this.#setup = strategy.copy ? setupInCopy(setup, strategy.copy) : setup;
    const { tools, env } = this.#setup;
    this.child = start(strategy.source, { ...context, tools }, env);
  }

  #sent(grid: Grid): SentGrid {
    const { model, arrays } = this.planned;
    return sentGrid(grid, model ?? (arrays && { arrays }));
  }

  /**
   * The id of the thread that runs a single-threaded kernel, found without calling the kernel. On Linux, a
   * main thread has the same id as its process.
   */
  get mainThread(): number | undefined {
    const { pid } = this.child;
    if (process.platform !== 'linux' || !pid) return undefined;
    const { isProgram, source } = this.planned.strategy;
    return isProgram && source.kind !== 'program' ? descendantsOf(pid).at(0) : pid;
  }

  /** For a request that makes about `ms` of calls, and may then begin one more. */
  limit(ms = 0): Limit {
    const { timeLimitMs } = this.context;
    // Filling and hashing the buffer, and watching it for late writes, are not the strategy's time.
    return {
      ms: timeLimitMs + ms + 750 + this.#pixels * 5e-5,
      tooLong: `a call took over the time limit of ${timeLimitMs / 1000} s`,
    };
  }

  /** May be called again, with a grid of another size. */
  async open(grid: Grid): Promise<void> {
    const { child } = this;
    await (this.#loaded ??= child.load());
    const reason = await child.ask(child.setUpLimit, 'unavailable', grid);
    if (reason) throw new Refusal({ status: 'skipped', reason });
    const opened = await child.ask(child.setUpLimit, 'open', this.#setup.options, this.#sent(grid));
    const { label, compiled } = opened;
    this.ran.label = label && withoutSecrets(label);
    this.ran.compileLine = compiled && withoutSecrets(compiled.line);
    this.ran.compiler = compiled && withoutSecrets(compiled.compiler);
    this.ran.versions = opened.versions;
    this.ran.variables = variablesFor(this.planned.strategy, opened.versions, this.#setup.env);
    this.setupMs ||= opened.setupMs;
    this.#pixels = grid.re.length * grid.im.length;
  }

  /** For the earlier side of --against: what it has read from the work tree instead of its revision. */
  async noteFilesRead(): Promise<void> {
    const { copy } = this.planned.strategy;
    const strays = copy && straysAmong(await this.child.ask(this.limit(), 'filesRead'), copy);
    if (strays?.length) this.ran.fromWorkTree = strays;
  }

  use(grid: Grid): Promise<void> {
    this.#pixels = grid.re.length * grid.im.length;
    return this.child.ask(this.limit(), 'use', this.#sent(grid));
  }

  /** Calls that ran over the limit while the machine slept are made again. */
  async #withinLimit<T>(ask: () => Promise<T>, callsIn: (turn: T) => Sample[]): Promise<T> {
    for (;;) {
      const awayBefore = timeAway();
      const turn = await ask();
      if (callsIn(turn).every(({ ms }) => ms <= this.context.timeLimitMs)) return turn;
      if (timeAway() === awayBefore) throw new Fault('timed-out', this.limit().tooLong);
    }
  }

  takeTurn(leadIn: number, count: number): Promise<Sample[]> {
    return this.#withinLimit(
      () => this.child.ask(this.limit(1000), 'takeTurn', leadIn, count),
      (calls) => calls,
    );
  }

  /** By default, one call. Its output is still to be judged. */
  takeCheckedTurn(leadIn = 0, count = 1, isStale = false): Promise<CheckedTurn> {
    const limit = this.limit(leadIn + count > 1 ? 1000 : 0);
    return this.#withinLimit(
      () => this.child.ask(limit, 'takeCheckedTurn', leadIn, count, isStale),
      ({ calls }) => calls,
    );
  }

  #drawn({ digest, channels, sides }: Written): Drawn {
    const length = sides ? sides[0] * sides[1] : this.#pixels;
    return {
      digest,
      pixels: async () => ({ ...(await this.child.fetchPixels(length, channels)), sides }),
    };
  }

  /** Opens the case on the grid, and gives what one call draws. */
  async draw(grid: Grid): Promise<Pixels> {
    await this.open(grid);
    return this.#drawn((await this.takeCheckedTurn()).output).pixels();
  }

  /** The same, but a fault that the process survives is given back. */
  async tryToDraw(grid: Grid): Promise<Pixels | Fault> {
    await this.open(grid);
    const turn = await this.child.ask(this.limit(), 'tryCall');
    const { ms = 0, cpuMs = 0 } = ('calls' in turn && turn.calls[0].program) || {};
    // A runtime's own threads, which compile and collect garbage, add less than this.
    this.usedSeveralCores ||= cpuMs > 1.6 * ms + 2;
    return 'error' in turn
      ? new Fault('failed', turn.error, turn.code)
      : this.#drawn(turn.output).pixels();
  }

  /**
   * Returns the verdict if it is right, and else ends the case. `where` says which output this is,
   * and `guess` what may be wrong if none of the usual causes fits.
   */
  async judge(output: Written, judge: Judge, where = '', guess?: string): Promise<Right> {
    if (output.wroteLate)
      throw Refusal.wrong(
        'it writes counts after it has returned, which would leave that work untimed: await every promise, and join every thread',
      );
    if (output.sides && output.sides[0] * output.sides[1] !== this.#pixels)
      throw Refusal.wrong(`its picture has changed its size, to ${output.sides.join('×')}`);
    const verdict = await judge.judge(this.#drawn(output), !!this.planned.strategy.approximate);
    if (verdict.kind === 'work-not-shown') throw Refusal.skipped(workNotShown(verdict.shownLimit));
    if (!output.gridIsIntact)
      throw Refusal.wrong(
        'it writes into the grid, which it may only read',
        verdict.differingPixels,
      );
    if (verdict.kind === 'right') return verdict;
    const { diagnosis } = verdict;
    const causes = diagnosis.causes.length === 0 && guess ? [guess] : diagnosis.causes;
    throw Refusal.ofPixels(verdict.differingPixels, this.#pixels, { ...diagnosis, causes }, where);
  }

  /** Where 0 is a right value, a pixel that was skipped looks right. On this other grid it would not. */
  async lookForSkippedPixels({ hasZeros }: Right, revealing?: Judge): Promise<void> {
    if (!hasZeros || !revealing) return;
    await this.use(revealing.grid);
    await this.judge(
      (await this.takeCheckedTurn()).output,
      revealing,
      ' on an extra view of the same size, which we use to find skipped pixels',
    );
  }

  /** A line profiler slows plain Python some tenfold. */
  profile(grid: Grid, ms: number): ReturnType<Handlers['profile']> {
    const { strategy } = this.planned;
    const limit = this.limit(ms + 10 * this.context.timeLimitMs);
    return this.child.ask(
      limit,
      'profile',
      strategy.source,
      this.#setup.tools,
      this.#sent(grid),
      ms,
    );
  }

  /** Opens the case on the judge's grid, and judges one call. */
  async check(answer: Judge): Promise<Right> {
    await this.open(answer.grid);
    return this.judge((await this.takeCheckedTurn()).output, answer);
  }
}
