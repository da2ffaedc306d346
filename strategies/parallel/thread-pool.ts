// Runs a kernel on piscina's threads. They write straight into the caller's shared counts.
import type { Grid, Kernel } from '../contract.js';
import { decompose, type Piece } from '../grid/decomposition.js';
import { sharedCounts } from '../grid/parts.js';

export type ThreadKernel = 'split' | 'wasm';

export interface Task {
  readonly grid: Grid;
  readonly pieces: readonly Piece[];
  /** The piece to start on, and a shared counter that gives out the later ones. */
  readonly first: number;
  readonly next: Int32Array;
  readonly counts: Uint32Array;
}

export async function openThreadPool(
  kernel: ThreadKernel,
  threads: number,
  decomposition: string,
): Promise<Kernel> {
  const { Piscina } = await import('piscina');
  // Left to itself, piscina starts more threads than cores and retires the idle ones.
  const pool = new Piscina({
    filename: new URL('thread.js', import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    workerData: kernel,
    execArgv: [],
    recordTiming: false,
  });
  let failure: Error | undefined;
  pool.on('error', (error: Error) => (failure = error));

  const next = new Int32Array(new SharedArrayBuffer(4)).fill(threads);
  const onEachThread = <T>(run: (thread: number) => Promise<T>): Promise<T[]> =>
    Promise.all(Array.from({ length: threads }, (_, thread) => run(thread)));
  await onEachThread(() => pool.run(next, { name: 'rollCall' }));

  return {
    async compute(grid, counts) {
      const shared =
        counts.buffer instanceof SharedArrayBuffer ? counts : sharedCounts(counts.length);
      const pieces = decompose(decomposition, grid.re.length, grid.im.length, threads);
      // One task a thread, and the queue in shared memory: a message for each piece would wake the
      // main thread, which has no core to spare.
      next[0] = threads;
      const busy = await onEachThread(
        (first) =>
          pool.run({ grid, pieces, first, next, counts: shared } satisfies Task) as Promise<number>,
      );
      if (failure) throw failure;
      if (shared !== counts) counts.set(shared);
      return { workers: busy.map((busyMs) => ({ busyMs })) };
    },
    close: () => pool.destroy(),
  };
}
