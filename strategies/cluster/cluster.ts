// The picture is cut into pieces, and each piece is a BullMQ job for a worker on any machine. A job
// costs milliseconds and its counts must travel, so this pays for deep views only.
import type { Compute, Grid, Kernel, Notes, Options, Strategy } from '../contract.js';
import { decompose, limitPiece, partOf } from '../grid/decomposition.js';
import { computePart } from '../grid/parts.js';
import { loadFromLadder, PLAIN, type Tools } from '../index.js';
import { sources } from '../../system/paths.js';
import { unpackCounts } from './packing.js';
import { startPrivateCluster, whyNoRedisServer } from './private.js';

const DECOMPOSITION = 'bands';
/** One being computed, and one waiting for when it ends. */
const JOBS_PER_WORKER = 2;

async function openOn(
  url: string,
  kernel: string,
  options: Options,
): Promise<Kernel & Required<Pick<Kernel, 'label' | 'close'>>> {
  const { threads: workers, decomposition = DECOMPOSITION } = options;
  const { JOB_PIXELS, JOB_SIDE, packJob, unpackResult } = await import('./messages.js');
  const { Run } = await import('./run.js');
  const inFlight = JOBS_PER_WORKER * workers;
  const run = await Run.start(url, workers, inFlight);

  const compute = async (grid: Grid, counts: Uint32Array): Promise<Notes> => {
    const pieces = decompose(decomposition, grid.re.length, grid.im.length, workers)
      .flatMap((piece) => limitPiece(piece, JOB_PIXELS, JOB_SIDE))
      .values();
    const busy = new Map<string, { busyMs: number; cpu: string }>();
    const computeThere: Compute = async (own, ownCounts) => {
      const { result, packed } = await run.submit(packJob(kernel, own));
      const { worker, busyMs } = unpackResult(result);
      unpackCounts(packed, ownCounts, own.maxIterations);
      busy.set(worker.id, { cpu: worker.cpu, busyMs: busyMs + (busy.get(worker.id)?.busyMs ?? 0) });
    };
    const keepOneInFlight = async (): Promise<void> => {
      for (const piece of pieces) await computePart(computeThere, grid, partOf(piece), counts);
    };
    await Promise.all(Array.from({ length: inFlight }, keepOneInFlight));
    return { workers: [...busy.values()] };
  };
  return { label: `${kernel} kernel`, compute, close: () => run.close() };
}

async function openPrivate(kernel: string, options: Options): Promise<Kernel> {
  const cluster = await startPrivateCluster(options.threads);
  try {
    const opened = await openOn(cluster.url, kernel, options);
    return {
      ...opened,
      label: `${opened.label}, local`,
      close: () => Promise.resolve(opened.close()).finally(cluster.stop),
    };
  } catch (error) {
    await cluster.stop();
    throw error;
  }
}

async function countWorkers(url: string): Promise<number> {
  const { addressOf, connect } = await import('./connection.js');
  const { findWorkers } = await import('./run.js');
  const redis = await connect(url);
  try {
    return (await findWorkers(redis, addressOf(url))).length;
  } finally {
    redis.disconnect();
  }
}

export async function clusterWith({ redis, kernel = PLAIN }: Tools): Promise<Strategy> {
  const { precisions, skipsPixels } = await loadFromLadder(kernel);
  return {
    name: 'cluster',
    description: 'BullMQ jobs over Redis, for workers on other machines.',
    buildsOn: kernel,
    precisions,
    skipsPixels,
    threaded: true,
    decomposition: DECOMPOSITION,
    offCpu: redis !== undefined,
    runsIn: "the cluster's workers",
    sources: sources('cluster/cluster.ts'),
    usualThreads: redis ? () => countWorkers(redis) : undefined,
    unavailable: () => (redis ? undefined : whyNoRedisServer()),
    open: (options) => (redis ? openOn(redis, kernel, options) : openPrivate(kernel, options)),
  };
}
