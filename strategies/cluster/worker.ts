// A worker of the cluster: it joins every run that it finds in Redis, and computes one job at a time.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Job as QueuedJob, UnrecoverableError, WaitingError, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { Piscina } from 'piscina';
import { cpuModel } from '../../system/cores.js';
import { messageOf } from '../../system/errors.js';
import { VERSION } from '../../system/version.js';
import { addressOf, connect, evictionOf, within } from './connection.js';
import { countsKey, crewOf, keysOf, PREFIX, renewKeys, runsOn, workersOn } from './keys.js';
import { type Job, type Result, type RunNotice, unpackJob, type WorkerNotice } from './messages.js';
import { TIMING } from './timing.js';
import type { Done } from './worker-thread.js';

export interface WorkerSettings {
  readonly url: string;
  /** For a kernel that is threaded itself. */
  readonly threads: number;
  readonly log: (message: string) => void;
}

/** Takes one run's jobs. Returns the function that stops doing so. */
async function joinRun(
  redis: Redis,
  run: RunNotice,
  self: WorkerNotice,
  pool: Piscina,
): Promise<() => Promise<void>> {
  const left = new AbortController();
  const compute = async (id: string, data: unknown): Promise<Result> => {
    let job: Job;
    try {
      job = unpackJob(data);
    } catch (error) {
      throw new UnrecoverableError(messageOf(error));
    }
    const { busyMs, packed } = (await pool.run(job, { signal: left.signal })) as Done;
    const bytes = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
    await redis.set(countsKey(run.id, id), bytes, 'PX', Math.ceil(TIMING.expiryMs));
    return { worker: self, busyMs };
  };
  // A job that we abort by leaving has not failed, and must not use up one of its attempts.
  const computeOrReturn = (queued: QueuedJob, token?: string): Promise<Result> =>
    compute(queued.id!, queued.data).catch(async (error: unknown) => {
      if (!left.signal.aborted) throw error;
      await queued.moveToWait(token);
      throw new WaitingError();
    });
  let underWay: Promise<unknown> | undefined;
  const worker = new Worker(
    run.id,
    (queued, token) => (underWay = computeOrReturn(queued, token)),
    {
      connection: redis,
      prefix: PREFIX,
      lockDuration: TIMING.lostMs,
      lockRenewTime: 2 * TIMING.beatMs,
      stalledInterval: TIMING.lostMs / 4,
      maxStalledCount: 5,
      runRetryDelay: TIMING.beatMs,
    },
  );
  worker.on('error', () => undefined); // it reconnects by itself
  await worker.waitUntilReady();
  return async () => {
    await worker.pause(true);
    left.abort();
    await underWay?.catch(() => undefined);
    await worker.close(true);
    // Its coordinator may only be slow, so the keys are left to expire, not removed.
    await renewKeys(redis, keysOf(run.id));
    await crewOf(redis, run.id).leave(self);
  };
}

/** Resolves once the worker is listed in Redis, with the function that stops it. */
export async function startWorker({
  url,
  threads,
  log,
}: WorkerSettings): Promise<() => Promise<void>> {
  const redis = await connect(url);
  const self = { id: crypto.randomUUID(), version: VERSION, cpu: cpuModel().slice(0, 200) };
  // Jobs run on a thread, which leaves this one free to renew their locks however long they take.
  const filename = new URL('worker-thread.js', import.meta.url).href;
  const pool = new Piscina({
    filename,
    minThreads: 1,
    maxThreads: 1,
    workerData: threads,
    execArgv: [],
  });
  pool.on('error', (error) => log(`The computing thread failed: ${messageOf(error)}`));
  redis.on('ready', () => log('Connected to Redis again.'));

  const joined = new Map<string, () => Promise<void>>();
  const refused = new Set<string>();
  let lastBeat = 0;

  const look = async (): Promise<void> => {
    const runs = await runsOn(redis).present();
    for (const [id, leave] of joined) {
      if (runs.some((run) => run.id === id)) continue;
      joined.delete(id);
      await leave();
    }
    for (const run of runs.filter(({ id }) => !joined.has(id) && !refused.has(id))) {
      if (run.version === VERSION) {
        joined.set(run.id, await joinRun(redis, run, self, pool));
        lastBeat = 0;
      } else {
        refused.add(run.id);
        log(
          `Passing over a run of mandelbench ${JSON.stringify(run.version)}, since this is ${VERSION}.`,
        );
      }
    }
    if (Date.now() - lastBeat < TIMING.beatMs) return;
    lastBeat = Date.now();
    await workersOn(redis).renew(self);
    for (const id of joined.keys()) {
      await crewOf(redis, id).renew(self);
      await renewKeys(redis, keysOf(id));
    }
  };

  await look();
  log(`Serving jobs from Redis at ${addressOf(url)}.`);
  const { advice } = await evictionOf(redis);
  if (advice) log(`Warning: ${advice}.`);

  let serving = true;
  const loop = (async () => {
    while (serving) {
      await sleep(TIMING.pollMs);
      await look().catch((error) => serving && log(`Redis: ${messageOf(error)}`));
    }
    await Promise.all([...joined.values()].map((leave) => leave()));
    await workersOn(redis).leave(self);
  })();

  return async () => {
    serving = false;
    await within(TIMING.joinMs, loop, '').catch(() => undefined); // what is left will expire
    redis.disconnect();
    await pool.destroy();
  };
}
