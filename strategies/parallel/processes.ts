// A pool of processes, as Python's multiprocessing has it. They share no memory, so each piece is
// sent as a small grid of its own, and its counts are copied back through a pipe.
import type { ChildProcess } from 'node:child_process';
import type { Grid, Kernel, Options, Strategy } from '../contract.js';
import { decompose, limitPiece, partOf } from '../grid/decomposition.js';
import { scatter, subGrid } from '../grid/parts.js';
import { forkGuarded, stop } from '../system/guarded.js';
import { sources } from '../system/paths.js';
import { explainExit } from '../system/programs.js';

const DECOMPOSITION = 'rows-cyclic';
const LARGEST_MESSAGE = 2 ** 26; // pixels; Node's channel carries under 2 GB at a time

export interface Reply {
  readonly counts: Uint32Array;
  readonly busyMs: number;
}

function nextReply(child: ChildProcess, grid?: Grid): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const died = (code: number | null, signal: string | null): void =>
      reject(new Error(`a process of the pool ended: ${explainExit(code, signal, '')}`));
    child.once('exit', died).once('message', (reply: Reply) => {
      child.off('exit', died);
      resolve(reply);
    });
    if (grid) child.send(grid, (error) => error && reject(error));
  });
}

async function open({ threads, decomposition = DECOMPOSITION }: Options): Promise<Kernel> {
  const pool = Array.from({ length: threads }, () =>
    forkGuarded(new URL('process.js', import.meta.url)),
  );
  await Promise.all(pool.map((child) => nextReply(child)));
  return {
    async compute(grid, counts) {
      const queue = decompose(decomposition, grid.re.length, grid.im.length, threads)
        .flatMap((piece) => limitPiece(piece, LARGEST_MESSAGE, Infinity))
        .values();
      const serve = async (child: ChildProcess): Promise<{ busyMs: number }> => {
        let busyMs = 0;
        for (const piece of queue) {
          const part = partOf(piece);
          const reply = await nextReply(child, subGrid(grid, part));
          scatter(reply.counts, part, counts, grid.re.length);
          busyMs += reply.busyMs;
        }
        return { busyMs };
      };
      return { workers: await Promise.all(pool.map(serve)) };
    },
    close: async () => void (await Promise.all(pool.map(stop))),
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
