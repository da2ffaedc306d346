// A pool of processes, as Python's multiprocessing has it. They share no memory, so each piece is
// sent as a small grid of its own, and its counts are copied back through a pipe.
import { once } from 'node:events';
import type { Kernel, Options, Strategy } from '../contract.js';
import { decompose, limitPiece, partOf } from '../grid/decomposition.js';
import { computePart } from '../grid/parts.js';
import { forkGuarded, stop } from '../../system/guarded.js';
import { sources } from '../../system/paths.js';
import { explainExit } from '../../system/programs.js';
import { StreamReader } from '../../system/stream-reader.js';

const DECOMPOSITION = 'bands';
/** In pixels. It bounds each process's buffer, and each write to its pipe. */
const LARGEST_PIECE = 2 ** 26;

async function startProcess(): Promise<Kernel> {
  // Counts come back raw: in a message, they would take longer to unpack than to compute.
  const child = forkGuarded(new URL('process.js', import.meta.url), 'pipe');
  const ended = once(child, 'exit').then(([code, signal]) =>
    explainExit(code as number, signal as string, ''),
  );
  const output = new StreamReader(
    child.stdout!,
    async () => new Error(`a process of the pool ended: ${await ended}`),
  );
  await output.line();
  return {
    async compute(grid, counts) {
      child.send(grid, () => undefined); // if it has gone, its exit says why
      const computeMs = Number(await output.line());
      await output.fill(new Uint8Array(counts.buffer, counts.byteOffset, counts.byteLength));
      return { computeMs };
    },
    close: () => stop(child),
  };
}

async function open({ threads, decomposition = DECOMPOSITION }: Options): Promise<Kernel> {
  const pool = await Promise.all(Array.from({ length: threads }, startProcess));
  return {
    async compute(grid, counts) {
      const queue = decompose(decomposition, grid.re.length, grid.im.length, threads)
        .flatMap((piece) => limitPiece(piece, LARGEST_PIECE, Infinity))
        .values();
      const serve = async ({ compute }: Kernel): Promise<{ busyMs: number }> => {
        let busyMs = 0;
        for (const piece of queue)
          busyMs += (await computePart(compute, grid, partOf(piece), counts))?.computeMs ?? 0;
        return { busyMs };
      };
      return { workers: await Promise.all(pool.map(serve)) };
    },
    async close() {
      for (const member of pool) await member.close?.();
    },
  };
}

export const processes: Strategy = {
  name: 'processes',
  description: 'A pool of processes, whose counts are copied back.',
  buildsOn: 'split',
  threaded: true,
  decomposition: DECOMPOSITION,
  runsIn: 'other processes',
  bytesPerPixel: 8,
  sources: sources('parallel/processes.ts', 'parallel/process.ts'),
  open,
};
