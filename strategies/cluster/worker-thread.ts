// The thread on which a worker computes its jobs.
import { workerData } from 'piscina';
import type { Kernel } from '../contract.js';
import { sharedCounts } from '../grid/parts.js';
import { loadFromLadder } from '../index.js';
import type { Job } from './messages.js';
import { packCounts } from './packing.js';

export interface Done {
  readonly busyMs: number;
  readonly packed: Uint8Array;
}

const kernels = new Map<string, Kernel>();
let buffer = sharedCounts(0);

async function kernelFor({ kernel: name, grid }: Job): Promise<Kernel> {
  const strategy = await loadFromLadder(name);
  if (!(strategy.precisions ?? ['f64']).includes(grid.precision))
    throw new Error(`${name} has no ${grid.precision}`);
  const kernel =
    kernels.get(name) ??
    (await strategy.open({ threads: workerData as number, precision: grid.precision }));
  kernels.set(name, kernel);
  return kernel;
}

export default async function run(job: Job): Promise<Done> {
  const kernel = await kernelFor(job);
  const pixels = job.grid.re.length * job.grid.im.length;
  if (buffer.length < pixels) buffer = sharedCounts(pixels);
  const counts = buffer.subarray(0, pixels);
  const start = performance.now();
  await kernel.compute(job.grid, counts);
  const busyMs = performance.now() - start;
  return { busyMs, packed: packCounts(counts) };
}
