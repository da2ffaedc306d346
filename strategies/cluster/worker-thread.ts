// The thread on which a worker computes its jobs.
import { workerData } from 'piscina';
import type { Kernel } from '../contract.js';
import { sharedCounts } from '../grid/parts.js';
import { loadBuiltIn } from '../index.js';
import { type Job, packCounts, type Result } from './messages.js';

const kernels = new Map<string, Kernel>();

async function kernelFor({ kernel: name, grid }: Job): Promise<Kernel> {
  const strategy = await loadBuiltIn(name);
  if (!(strategy.precisions ?? ['f64']).includes(grid.precision))
    throw new Error(`${name} has no ${grid.precision}`);
  const kernel =
    kernels.get(name) ??
    (await strategy.open({ threads: workerData as number, precision: grid.precision }));
  kernels.set(name, kernel);
  return kernel;
}

export default async function run(job: Job): Promise<Omit<Result, 'worker'>> {
  const kernel = await kernelFor(job);
  const counts = sharedCounts(job.grid.re.length * job.grid.im.length);
  const start = performance.now();
  await kernel.compute(job.grid, counts);
  const busyMs = performance.now() - start;
  return { busyMs, counts: packCounts(counts, job.grid.maxIterations) };
}
