// Runs a kernel on piscina's threads. They write straight into the caller's shared counts.
import type { Grid, Kernel } from '../contract.js';
import { decompose, type Piece } from '../grid/decomposition.js';
import { sharedCounts } from '../grid/parts.js';

export type ThreadKernel = 'split' | 'wasm';

export interface Task {
  readonly grid: Grid;
  readonly piece: Piece;
  readonly counts: Uint32Array;
}

export interface Done {
  readonly thread: number;
  readonly busyMs: number;
}

export async function openThreadPool(kernel: ThreadKernel, threads: number, decomposition: string): Promise<Kernel> {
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

  const missing = new Int32Array(new SharedArrayBuffer(4)).fill(threads);
  const ids = await Promise.all(
    Array.from({ length: threads }, () => pool.run(missing, { name: 'rollCall' }) as Promise<number>),
  );

  return {
    async compute(grid, counts) {
      const shared = counts.buffer instanceof SharedArrayBuffer ? counts : sharedCounts(counts.length);
      const pieces = decompose(decomposition, grid.re.length, grid.im.length, threads);
      const done = await Promise.all(
        pieces.map((piece) => pool.run({ grid, piece, counts: shared } satisfies Task) as Promise<Done>),
      );
      if (failure) throw failure;
      if (shared !== counts) counts.set(shared);
      const workers = ids.map(() => ({ busyMs: 0 }));
      for (const { thread, busyMs } of done) workers[ids.indexOf(thread)].busyMs += busyMs;
      return { workers };
    },
    close: () => pool.destroy(),
  };
}
