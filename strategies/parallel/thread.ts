// One thread of the pool.
import { threadId } from 'node:worker_threads';
import { workerData } from 'piscina';
import { partOf } from '../grid/decomposition.js';
import { computePart } from '../grid/parts.js';
import { computeSplit } from '../scalar/split.js';
import { openWasm } from '../wasm/host.js';
import type { Done, Task, ThreadKernel } from './thread-pool.js';

const compute = (workerData as ThreadKernel) === 'wasm' ? openWasm({ skipInterior: true }) : computeSplit;

/** Returns only when every thread has been called, which proves that each one has started. */
export function rollCall(missing: Int32Array): number {
  Atomics.sub(missing, 0, 1);
  Atomics.notify(missing, 0);
  for (let left; (left = Atomics.load(missing, 0)) > 0; ) Atomics.wait(missing, 0, left);
  return threadId;
}

export default async function run({ grid, piece, counts }: Task): Promise<Done> {
  const start = performance.now();
  await computePart(compute, grid, partOf(piece), counts);
  return { thread: threadId, busyMs: performance.now() - start };
}
