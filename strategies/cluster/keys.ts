// Our keys in Redis. Each run has a BullMQ queue of its own, and three lists say who is there.
// Everything expires unless it is renewed, so a killed run or worker leaves nothing for long.
import { QueueKeys } from 'bullmq';
import type { Redis } from 'ioredis';
import type { z } from 'zod';
import { RunNotice, WorkerNotice } from './messages.js';
import { TIMING } from './timing.js';

export const PREFIX = 'mandelbench';

/** A sorted set whose scores are deadlines, by Redis's clock, so that no two clocks need agree. */
export class Roster<T> {
  constructor(
    private readonly redis: Redis,
    readonly key: string,
    private readonly schema: z.ZodType<T>,
  ) {}

  async #now(): Promise<number> {
    const [seconds, microseconds] = await this.redis.time();
    return Number(seconds) * 1000 + Number(microseconds) / 1000;
  }

  async renew(notice: T): Promise<void> {
    const now = await this.#now();
    await this.redis
      .multi()
      .zremrangebyscore(this.key, '-inf', now)
      .zadd(this.key, now + TIMING.lostMs, JSON.stringify(notice))
      .pexpire(this.key, Math.ceil(TIMING.expiryMs))
      .exec();
  }

  async leave(notice: T): Promise<void> {
    await this.redis.zrem(this.key, JSON.stringify(notice));
  }

  async present(): Promise<T[]> {
    const entries = await this.redis.zrangebyscore(this.key, await this.#now(), '+inf');
    return entries.flatMap((entry) => {
      try {
        return [this.schema.parse(JSON.parse(entry))];
      } catch {
        return []; // not ours
      }
    });
  }
}

export const runsOn = (redis: Redis): Roster<RunNotice> =>
  new Roster(redis, `${PREFIX}:runs`, RunNotice);
export const workersOn = (redis: Redis): Roster<WorkerNotice> =>
  new Roster(redis, `${PREFIX}:workers`, WorkerNotice);
/** The workers that are ready for this run's jobs. */
export const crewOf = (redis: Redis, run: string): Roster<WorkerNotice> =>
  new Roster(redis, keyOf(run, 'crew'), WorkerNotice);

export function keyOf(run: string, part: string): string {
  return new QueueKeys(PREFIX).toKey(run, part);
}

/** Counts go home beside the queue, as bytes. As a job's result they would be base64 in JSON. */
export function countsKey(run: string, job: string): string {
  return keyOf(run, `counts:${job}`);
}

export function keysOf(run: string, jobs: Iterable<string> = []): string[] {
  const own = ['crew', ...jobs].map((part) => keyOf(run, part));
  // BullMQ expires 'stalled-check' and the jobs' locks itself, and relies on when.
  const queue = Object.values(new QueueKeys(PREFIX).getKeys(run));
  return [...own, ...queue.filter((key) => key !== keyOf(run, 'stalled-check'))];
}

/** BullMQ has no expiry of its own for a queue. */
export async function renewKeys(redis: Redis, keys: readonly string[]): Promise<void> {
  await redis.pipeline(keys.map((key) => ['pexpire', key, Math.ceil(TIMING.expiryMs)])).exec();
}

/** Removes every key of a run that has ended. */
export async function removeRun(redis: Redis, run: string): Promise<void> {
  for await (const keys of redis.scanStream({ match: keyOf(run, '*'), count: 1000 })) {
    if ((keys as string[]).length > 0) await redis.unlink(keys as string[]);
  }
}
