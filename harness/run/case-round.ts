// One round of one case: a process that warms up and takes its turns. Each round has another process,
// so rounds differ in all the ways that two runs would, such as another JIT outcome or memory layout.
import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from 'd3-array';
import { now } from '../../system/clock.js';
import type { Unpin } from '../../system/pinning.js';
import { peakDuring, type Used } from '../../system/usage.js';
import type { Memory } from '../process/main.js';
import type { Sample, CheckedTurn } from '../process/timed-kernel.js';
import type { Judges } from './answers.js';
import { type CaseProcess, endedBy } from './case-process.js';
import { checkForCarriedWork, checkOwnClock } from './guards.js';
import type { Measurements, Round, Turn } from './measurements.js';
import type { KeptProcesses } from './kept-processes.js';
import { shapeOfTurn } from './schedule.js';
import type { PlannedCase } from '../plan/cases.js';
import { DIFFERS_BY_CALL, withRaceNamed } from './races.js';

/** A first call that is longer than this needs no warm-up after it, unless it was mostly compiling. */
const LONG_CALL_MS = 300;
/** The longest that the usual runtimes' threads spin after a call: LLVM's OpenMP does for 200 ms. */
const SPIN_MS = 200;

export interface Surroundings {
  readonly answers: Judges;
  readonly kept: KeptProcesses;
  readonly mayBorrow: boolean;
  /** Whether the case's first round looks for work that is carried from call to call. */
  readonly isGuarded: boolean;
  readonly start: (planned: PlannedCase) => CaseProcess;
}

/** What the time of a step counts as: a cost of each round, of the first alone, or a turn. */
type Spending = 'eachRound' | 'once' | 'turns';

export class CaseRound {
  readonly spentMs: Record<Spending, number> = { eachRound: 0, once: 0, turns: 0 };
  /** Whether its process has served another size before. */
  readonly isBorrowed: boolean;
  readonly turns: Turn[] = [];
  #process?: CaseProcess;
  #first?: CheckedTurn;
  #last?: CheckedTurn;
  #callMs: number;
  #used?: Used;
  #settled = true;
  #unpin?: Unpin;
  /** A borrowed process is on trial until its first call at the new size has proved right. */
  #isOnTrial: boolean;
  #isDropped = false;
  #differingPixels = 0;
  #peakBytes = 0;

  constructor(
    readonly measured: Measurements,
    private readonly around: Surroundings,
  ) {
    // A case's first round has a fresh process, which gives its memory and the time of a first call.
    if (around.mayBorrow && !this.#isFirst) this.#process = around.kept.take(measured.planned);
    this.isBorrowed = this.#isOnTrial = !!this.#process;
    this.#callMs = measured.callMs;
  }

  get #isFirst(): boolean {
    return this.measured.rounds.length === 0;
  }

  get #isUsers(): boolean {
    return this.measured.planned.strategy.source.kind !== 'built-in';
  }

  /** Whether its calls need the machine to themselves. */
  get isThreaded(): boolean {
    return this.measured.planned.identity.threads > 1 || this.measured.hasHiddenThreads;
  }

  get #isWholeProgram(): boolean {
    return this.measured.planned.strategy.source.kind === 'program';
  }

  /** A race may spoil one call in many. */
  get #checksEveryCall(): boolean {
    return this.#isUsers && this.isThreaded;
  }

  /** About how long one of its turns takes. */
  get turnMs(): number {
    const { leadIn, count } = shapeOfTurn(this.#callMs, this.isThreaded);
    return (leadIn + count) * this.#callMs;
  }

  /**
   * Does some work in the case's process, and then pauses the process so that it cannot disturb other cases.
   * If the kernel fails, only this case ends.
   */
  async #step(
    work: (process: CaseProcess) => Promise<void>,
    spending: Spending = 'eachRound',
  ): Promise<void> {
    const { measured } = this;
    if (measured.untimed || this.#isDropped) return;
    const start = now();
    try {
      const process = (this.#process ??= this.around.start(measured.planned));
      await work(process);
      // A strategy that talks to remote workers is not paused, because they would think that it had died.
      const isSilent =
        (measured.planned.strategy.offCpu !== undefined && !measured.planned.strategy.onGpu) ||
        process.child.pause();
      if (!isSilent && this.isThreaded && this.#first) await sleep(this.#isUsers ? SPIN_MS : 1);
    } catch (error) {
      this.#fail(error);
      await this.end();
      const { answers, start } = this.around;
      measured.untimed &&= await withRaceNamed(
        measured.untimed,
        measured.planned,
        answers.timed,
        start,
      );
    }
    this.spentMs[spending] += now() - start;
  }

  /** A kernel need not expect a second size. If that breaks it, it loses only this round. */
  #fail(error: unknown): void {
    const { measured } = this;
    if (!this.#isOnTrial) return measured.endWith(error);
    endedBy(error, measured.planned.identity); // throws the errors that are not the kernel's
    this.around.kept.stopSharing(measured.planned);
    this.#isDropped = true;
  }

  open(): Promise<void> {
    return this.#step(async (process) => {
      await process.open(this.around.answers.timed.grid);
      this.measured.ran = { ...this.measured.ran, ...process.ran };
      this.measured.checkedBy = this.around.answers.timed.checkedBy;
    });
  }

  firstCall(): Promise<void> {
    return this.#step(async (process) => {
      if (!this.#checksEveryCall && !this.measured.needsFirstCall(this.isBorrowed)) return;
      const call = process.takeCheckedTurn();
      // A pool of processes may come and go within the call, and only a look from outside sees it.
      if (this.#isUsers && !this.isBorrowed)
        this.#peakBytes = await peakDuring(process.child.pid, call, this.#isWholeProgram);
      this.#first = await call;
      this.#used = this.#first.used;
    });
  }

  judgeFirstCall(): Promise<void> {
    return this.#step(
      async (process) => {
        if (this.#first) {
          const guess = this.#isFirst || this.#isOnTrial ? undefined : DIFFERS_BY_CALL;
          const right = await process.judge(
            this.#first.output,
            this.around.answers.timed,
            '',
            guess,
          );
          this.#differingPixels = right.differingPixels;
          if (this.#checksEveryCall) await process.child.ask(process.limit(), 'checkEveryCall');
        }
        this.#isOnTrial = false;
        // The first round waits here for the reference.
      },
      this.#isFirst ? 'once' : 'eachRound',
    );
  }

  warmUp(budgetMs: number): Promise<void> {
    return this.#step(async (process) => {
      if (!this.#first) return;
      if (this.#isWholeProgram) return void (this.#callMs = this.#first.calls[0].program!.ms);
      const firstMs = this.#first.calls[0].wallMs;
      const isLong = this.#isFirst
        ? this.#callMs > LONG_CALL_MS / 2 && firstMs > LONG_CALL_MS && firstMs < 4 * this.#callMs
        : this.#callMs > budgetMs;
      if (isLong) {
        if (this.#isFirst) this.#callMs = firstMs;
        return;
      }
      const warm = await process.child.ask(process.limit(2 * budgetMs), 'warmUp', budgetMs);
      [this.#callMs, this.#settled] = [warm.callMs, warm.settled];
      // While a runtime's own threads are still starting or compiling, no one thread seems to do it all.
      let tries =
        this.#callMs < budgetMs ? 3 : Number(this.#isFirst && this.#callMs < LONG_CALL_MS);
      for (; tries > 0 && !this.#used?.soleThread && !this.isThreaded; tries--) {
        const { count } = shapeOfTurn(this.#callMs, false);
        this.#used = (await process.takeCheckedTurn(0, count)).used;
      }
    });
  }

  /** Only a kernel that does its work on one thread is pinned, or it would lose its other cores. */
  pinTo(core: number | undefined): Promise<void> {
    return this.#step(async (process) => {
      const { measured } = this;
      if (this.#first) process.workingThread = this.#used?.soleThread;
      else if (measured.isPinned) process.workingThread ??= process.mainThread;
      const thread = process.workingThread;
      if (core === undefined || !thread || measured.planned.identity.threads > 1) return;
      this.#unpin = process.child.pin(thread, core);
      measured.worksOffMainThread = thread !== process.mainThread && !!process.mainThread;
      await process.child.ask(process.limit(1000), 'watch', thread);
    });
  }

  takeTurn(pass: number, isLast: boolean): Promise<void> {
    return this.#step(async (process) => {
      const { leadIn, count } = shapeOfTurn(this.#callMs, this.isThreaded);
      if (isLast) this.#last = await process.takeCheckedTurn(leadIn, count);
      const calls = isLast ? this.#last!.calls : await process.takeTurn(leadIn, count);
      this.turns.push({ pass, calls, isCorrected: !!this.#unpin });
    }, 'turns');
  }

  async #applyGuards(process: CaseProcess, typical: Sample): Promise<void> {
    const steadyMs = typical.ms - typical.waitedMs;
    const firstMs = this.#first!.calls[0].ms;
    await checkOwnClock(process, this.around.answers.timed.grid, typical);
    // A kernel that remembers its answer is faster on later calls. If a slow kernel's later calls take as
    // long as its first, we skip the costly check for that.
    const isSpared = steadyMs > (this.#isUsers ? 2000 : LONG_CALL_MS) && firstMs < 1.1 * steadyMs;
    if (!isSpared && this.around.isGuarded)
      await checkForCarriedWork(process, this.around.answers.unseen, steadyMs);
  }

  async #memoryOf(process: CaseProcess): Promise<Memory> {
    const memory = await process.child.ask(process.limit(), 'memory');
    if (this.#isWholeProgram)
      return { ...memory, peakBytes: memory.harnessBytes + this.#peakBytes };
    return { ...memory, peakBytes: Math.max(memory.peakBytes, this.#peakBytes) };
  }

  /** Judges the last call, and adds the round to the case's measurements. */
  finish(id: number, disturbedPasses: ReadonlySet<number>): Promise<void> {
    return this.#step(
      async (process) => {
        const { output, used } = this.#last!;
        const where = ' in a timed call, though the first was right';
        const right = await process.judge(
          output,
          this.around.answers.timed,
          where,
          DIFFERS_BY_CALL,
        );
        const memory = this.#first && !this.isBorrowed ? await this.#memoryOf(process) : undefined;
        const calls = this.turns.flatMap((turn) => turn.calls).sort((a, b) => a.wallMs - b.wallMs);
        const typical = calls[calls.length >> 1];
        // A whole program keeps nothing from call to call, since its folder is reset.
        if (this.#isFirst && !this.#isWholeProgram) await this.#applyGuards(process, typical);
        if (this.#isFirst) await process.lookForSkippedPixels(right, this.around.answers.revealing);
        if (this.#isFirst) await process.noteFilesRead();
        const round: Round = {
          id,
          turns: this.turns,
          disturbedPasses,
          typical,
          used,
          setupMs: process.setupMs,
          firstCallMs: this.isBorrowed ? undefined : (this.#first ?? this.turns[0]).calls[0].ms,
          settled: this.#settled,
          differingPixels: Math.max(right.differingPixels, this.#differingPixels),
          memory,
        };
        this.measured.ran = { ...this.measured.ran, ...process.ran };
        this.measured.add(round);
      },
      this.#isFirst ? 'once' : 'eachRound',
    );
  }

  /** Ends the process, unless it is sound and can be kept for another size. */
  async end(mayKeep = false): Promise<void> {
    const process = this.#process;
    this.#process = undefined;
    if (!process) return;
    // Unpin it first, or threads that it starts at another size would inherit its one core.
    this.#unpin?.();
    const { untimed, planned } = this.measured;
    if (!(mayKeep && !untimed && this.around.kept.keep(process, planned)))
      await process.child.end();
  }
}

/** The passes in which a pinned case spent over a tenth of its time waiting for its core. */
export function disturbedPassesOf(rounds: readonly CaseRound[]): Set<number> {
  const isDisturbed = ({ calls, isCorrected }: Turn): boolean =>
    isCorrected && sum(calls, (call) => call.waitedMs) > 0.1 * sum(calls, (call) => call.ms) + 1;
  return new Set(rounds.flatMap(({ turns }) => turns.filter(isDisturbed).map(({ pass }) => pass)));
}
