// An open kernel with its grid and its buffer: the thing that gets timed.
import { isDeepStrictEqual } from 'node:util';
import type { Grid, Kernel, Notes } from '../../strategies/contract.js';
import { sharedCounts } from '../../strategies/grid/parts.js';
import { digestOf, UNWRITTEN } from '../check/counts.js';
import { cpuMs, descendantsOf, peakBytes } from './usage.js';
import { sample, samplesIn, warmUp } from './timing.js';

/** Below any clock's tick. It keeps logarithms and ratios finite. */
const LEAST_MS = 1e-6;

export interface Evidence {
  readonly digest: string;
  readonly gridIsIntact: boolean;
}

export interface Samples extends Evidence {
  readonly samplesMs: number[];
  readonly settled: boolean;
  readonly cpuMs: number;
  readonly wallMs?: number;
  readonly peakBytes: number;
  readonly workers?: Notes['workers'];
}

interface Observed {
  readonly wallMs: number;
  readonly notes?: Notes;
}

/** A copy whose axes own their buffers, as a kernel may assume. Those from a message do not. */
function copyOf(grid: Grid): Grid {
  return {
    ...grid,
    re: grid.re.slice(),
    im: grid.im.slice(),
    ...(grid.julia && { julia: { ...grid.julia } }),
  };
}

/** Notes come from users' code, and must not spoil the results file. */
function cleanWorkers(workers: NonNullable<Notes['workers']>): NonNullable<Notes['workers']> {
  return workers
    .filter((worker) => Number.isFinite(worker?.busyMs) && worker.busyMs >= 0)
    .map(({ busyMs, cpu }) => (cpu ? { busyMs, cpu: String(cpu) } : { busyMs }));
}

export class Subject {
  readonly counts: Uint32Array;
  #grid: Grid;
  #original: Grid;
  #last: Observed = { wallMs: 0 };

  constructor(
    private readonly kernel: Kernel,
    grid: Grid,
  ) {
    this.counts = sharedCounts(grid.re.length * grid.im.length);
    this.#original = grid;
    this.#grid = copyOf(grid);
  }

  use(grid: Grid): void {
    this.#original = grid;
    this.#grid = copyOf(grid);
  }

  #record(start: number, end: number, returned: unknown): number {
    const notes = (returned as Notes | null | undefined) ?? undefined;
    const wallMs = end - start;
    this.#last = { wallMs, notes };
    const ms = notes?.computeMs ?? wallMs;
    if (!(typeof ms === 'number' && ms >= 0 && ms <= 1.1 * wallMs + 1)) {
      throw new Error(
        `it gave ${ms} ms as its own time, for a call that took ${wallMs.toFixed(3)} ms`,
      );
    }
    return Math.max(ms, LEAST_MS);
  }

  /** Nothing but the kernel runs between the two readings of the clock. */
  readonly time = (): number | Promise<number> => {
    const start = performance.now();
    const returned = this.kernel.compute(this.#grid, this.counts);
    const end = performance.now();
    if (typeof (returned as Promise<unknown> | undefined)?.then !== 'function')
      return this.#record(start, end, returned);
    return (returned as Promise<unknown>).then((notes) =>
      this.#record(start, performance.now(), notes),
    );
  };

  #evidence(): Evidence {
    return {
      digest: digestOf(this.counts),
      gridIsIntact: isDeepStrictEqual(this.#grid, this.#original),
    };
  }

  /** What the calls used, and what the last one left behind. */
  #summary(
    calls: readonly Observed[],
    cpuUsedMs: number,
    descendants: string[],
  ): Omit<Samples, 'samplesMs' | 'settled'> {
    const typical = calls.toSorted((a, b) => a.wallMs - b.wallMs)[calls.length >> 1];
    const workers = typical.notes?.workers;
    return {
      ...this.#evidence(),
      cpuMs: Math.max(0, cpuUsedMs / calls.length),
      wallMs: typical.notes?.computeMs === undefined ? undefined : typical.wallMs,
      peakBytes: peakBytes(descendants),
      workers: Array.isArray(workers) ? cleanWorkers(workers) : undefined,
    };
  }

  /** One call, into a buffer full of nonsense. */
  async checkedCall(): Promise<Samples> {
    const descendants = descendantsOf(process.pid);
    this.counts.fill(UNWRITTEN);
    const cpuBefore = cpuMs(descendants);
    const samplesMs = [await this.time()];
    return {
      samplesMs,
      settled: true,
      ...this.#summary([this.#last], cpuMs(descendants) - cpuBefore, descendants),
    };
  }

  /** Follows a checked call. Given no time to warm up, it takes that call for the warm-up. */
  async measure(warmUpMs: number, sampleMs: number): Promise<Samples> {
    const { callMs, settled } =
      warmUpMs === 0
        ? { callMs: this.#last.wallMs, settled: true }
        : await warmUp(this.time, warmUpMs);

    const descendants = descendantsOf(process.pid);
    const calls: Observed[] = [];
    const count = samplesIn(sampleMs, callMs);
    let cpuUsedMs = 0;
    const timeAndKeep = async (): Promise<number> => {
      if (calls.length === 0) cpuUsedMs -= cpuMs(descendants);
      const ms = await this.time();
      if (calls.push(this.#last) === count) cpuUsedMs += cpuMs(descendants);
      return ms;
    };
    const spoilBuffer = (): void => {
      const start = performance.now();
      this.counts.fill(UNWRITTEN);
      if (count > 1) cpuUsedMs -= performance.now() - start;
    };
    const samplesMs = await sample(timeAndKeep, count, spoilBuffer);
    return { samplesMs, settled, ...this.#summary(calls, cpuUsedMs, descendants) };
  }
}
