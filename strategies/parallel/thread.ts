// One thread of the pool.
import { workerData } from 'piscina';
import { partOf } from '../grid/decomposition.js';
import { computePart } from '../grid/parts.js';
import { computeSplit } from '../scalar/split.js';
import { openWasm } from '../wasm/host.js';
import type { Task, ThreadKernel } from './thread-pool.js';

const compute =
  (workerData as ThreadKernel) === 'wasm' ? openWasm({ skipInterior: true }) : computeSplit;

/** Returns only when every thread has been called, which proves that each one has started. */
export function rollCall(missing: Int32Array): void {
  Atomics.sub(missing, 0, 1);
  Atomics.notify(missing, 0);
  for (let left; (left = Atomics.load(missing, 0)) > 0;) Atomics.wait(missing, 0, left);
}

/** Works through the queue, and returns the milliseconds that it was busy. */
export default async function run({ grid, pieces, first, next, counts }: Task): Promise<number> {
  const start = performance.now();
  for (let k = first; k < pieces.length; k = Atomics.add(next, 0, 1)) {
    await computePart(compute, grid, partOf(pieces[k]), counts);
  }
  return performance.now() - start;
}
