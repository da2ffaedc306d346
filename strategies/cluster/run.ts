// One run's queue, from the coordinator's side. BullMQ deals the jobs out, retries them and takes
// them back from stalled workers. This adds only what it lacks: giving up, when nobody is left to
// do the work or Redis has lost it.
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import { VERSION } from '../../system/version.js';
import { addressOf, connect, evictionOf, within } from './connection.js';
import {
  countsKey,
  crewOf,
  keyOf,
  keysOf,
  PREFIX,
  removeRun,
  renewKeys,
  runsOn,
  workersOn,
} from './keys.js';
import type { RunNotice, WorkerNotice } from './messages.js';
import { TIMING } from './timing.js';

/** The workers that can serve us. Waits a little for the first, and says why if there is none. */
export async function findWorkers(
  redis: Redis,
  address: string,
  wanted = 1,
): Promise<WorkerNotice[]> {
  for (const deadline = Date.now() + TIMING.joinMs; ; await sleep(TIMING.pollMs)) {
    const all = await within(
      TIMING.lostMs,
      workersOn(redis).present(),
      `Redis at ${address} stopped answering`,
    );
    const usable = all.filter(({ version }) => version === VERSION);
    if (usable.length >= wanted) return usable;
    if (Date.now() < deadline) continue;
    const other = all.find(({ version }) => version !== VERSION);
    if (other)
      throw new Error(
        `a worker runs mandelbench ${other.version} and this is ${VERSION}: install the same version everywhere`,
      );
    const found =
      usable.length === 0
        ? 'no worker is'
        : `${wanted} workers were asked for, but only ${usable.length} are`;
    throw new Error(
      `${found} connected to Redis at ${address}: start one with "mandelbench worker --redis URL"`,
    );
  }
}

/** What a worker sent, unchecked. */
export interface Answer {
  readonly result: unknown;
  readonly packed: Uint8Array;
}

interface Waiting {
  readonly resolve: (answer: Answer) => void;
  readonly reject: (error: Error) => void;
  /** Whether Redis has confirmed it. */
  added: boolean;
}

export class Run {
  readonly #notice: RunNotice;
  readonly #queue: Queue;
  readonly #events: QueueEvents;
  readonly #waiting = new Map<string, Waiting>();
  readonly #ended = new AbortController();
  #watching?: Promise<void>;
  #failure?: Error;
  #jobs = 0;

  private constructor(
    private readonly redis: Redis,
    private readonly address: string,
    inFlight: number,
  ) {
    this.#notice = { id: crypto.randomUUID(), version: VERSION };
    const shared = { connection: redis, prefix: PREFIX };
    // Results travel as events, about five to a job. Only those of jobs in flight are needed.
    this.#queue = new Queue(this.#notice.id, {
      ...shared,
      streams: { events: { maxLen: 16 * inFlight } },
    });
    this.#events = new QueueEvents(this.#notice.id, { ...shared, lastEventId: '0' });
    this.#queue.on('error', () => undefined); // #watch decides when trouble has lasted too long
    this.#events
      .on('error', () => undefined)
      .on(
        'completed',
        ({ jobId, returnvalue }) =>
          void this.#collect(jobId, returnvalue).catch((error: Error) => this.#fail(error)),
      )
      .on('failed', ({ jobId, failedReason }) =>
        this.#take(jobId)?.reject(new Error(`a job failed: ${failedReason.slice(0, 300)}`)),
      );
  }

  /** Returns once `workers` workers are ready. No more than that many will compute at a time. */
  static async start(url: string, workers: number, inFlight: number): Promise<Run> {
    const run = new Run(await connect(url), addressOf(url), inFlight);
    try {
      await findWorkers(run.redis, run.address, workers);
      await within(3 * TIMING.lostMs, run.#gather(workers), 'the workers did not join the run');
      const before = await evictionOf(run.redis);
      run.#watching = run.#watch().catch(async (error: Error) => {
        const { evicted, advice } = before.advice ? await evictionOf(run.redis) : before;
        run.#fail(
          advice && evicted > before.evicted
            ? new Error(`Redis at ${run.address} has evicted keys of this run; ${advice}`)
            : error,
        );
      });
      return run;
    } catch (error) {
      await run.close();
      throw error;
    }
  }

  async #gather(workers: number): Promise<void> {
    await this.#queue.setGlobalConcurrency(workers);
    await this.#events.waitUntilReady();
    while (!this.#ended.signal.aborted && (await this.#beat()) < workers) await sleep(20);
  }

  #take(job: string): Waiting | undefined {
    const waiting = this.#waiting.get(job);
    this.#waiting.delete(job);
    return waiting;
  }

  /** The job counts as waiting until its counts are here. If they are gone, #watch gives up on it. */
  async #collect(job: string, result: unknown): Promise<void> {
    const key = countsKey(this.#notice.id, job);
    const [[, packed]] = (await this.redis.pipeline().getBuffer(key).unlink(key).exec())!;
    if (packed instanceof Uint8Array) this.#take(job)?.resolve({ result, packed });
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const job of [...this.#waiting.keys()]) this.#take(job)?.reject(error);
  }

  /** Renews what is ours, and returns the size of the crew. */
  async #beat(): Promise<number> {
    await runsOn(this.redis).renew(this.#notice);
    await renewKeys(this.redis, keysOf(this.#notice.id, this.#waiting.keys()));
    return (await crewOf(this.redis, this.#notice.id).present()).length;
  }

  async #missingJobs(): Promise<string[]> {
    const jobs = [...this.#waiting].filter(([, { added }]) => added).map(([job]) => job);
    const exist = await Promise.all(
      jobs.map((job) => this.redis.exists(keyOf(this.#notice.id, job))),
    );
    return jobs.filter((_, k) => !exist[k]);
  }

  async #watch(): Promise<void> {
    const answered = <T>(promise: Promise<T>): Promise<T> =>
      within(TIMING.lostMs, promise, `Redis at ${this.address} stopped answering`);
    let lastCrew = Date.now();
    let missingSince = new Map<string, number>();
    while (!this.#ended.signal.aborted) {
      if ((await answered(this.#beat())) > 0) lastCrew = Date.now();
      if (Date.now() - lastCrew > TIMING.joinMs)
        throw new Error('every worker has died or been cut off, and none has joined');

      // A finished job is gone a moment before its result arrives. One that stays so is lost.
      const missing = await answered(this.#missingJobs());
      missingSince = new Map(missing.map((job) => [job, missingSince.get(job) ?? Date.now()]));
      if ([...missingSince.values()].some((since) => Date.now() - since > TIMING.lostMs)) {
        throw new Error(
          `Redis at ${this.address} has lost this run's jobs, as it does when it restarts without saving`,
        );
      }
      await sleep(TIMING.beatMs, undefined, this.#ended).catch(() => undefined);
    }
  }

  submit(data: unknown): Promise<Answer> {
    if (this.#failure) return Promise.reject(this.#failure);
    const jobId = `job-${++this.#jobs}`;
    return new Promise((resolve, reject) => {
      const waiting = { resolve, reject, added: false };
      this.#waiting.set(jobId, waiting);
      this.#queue
        .add('grid', data, { jobId, attempts: 3, removeOnComplete: true, removeOnFail: true })
        .then(() => {
          waiting.added = true;
          // Redis deletes a list when it empties, so adding may just have made these anew.
          return renewKeys(
            this.redis,
            [jobId, 'wait', 'marker', 'events', 'id'].map((part) => keyOf(this.#notice.id, part)),
          );
        })
        .catch((error: Error) => this.#fail(error));
    });
  }

  async #tidy(): Promise<void> {
    await this.#watching;
    await runsOn(this.redis).leave(this.#notice);
    // Workers touch the queue until they have left it.
    const crew = crewOf(this.redis, this.#notice.id);
    for (let k = 0; k < 25 && (await crew.present()).length > 0; k++) await sleep(20);
    await removeRun(this.redis, this.#notice.id);
  }

  async close(): Promise<void> {
    this.#ended.abort();
    this.#fail(new Error('the run was closed'));
    const closing = Promise.allSettled([this.#events.close(), this.#queue.close(), this.#tidy()]);
    await within(TIMING.joinMs, closing, '').catch(() => undefined); // what is left will expire
    this.redis.disconnect();
  }
}
