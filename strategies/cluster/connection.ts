// Connects to Redis. No message from here contains the password.
import { isIP } from 'node:net';
import { Redis } from 'ioredis';
import { messageOf } from '../../system/errors.js';
import { TIMING } from './timing.js';

export function addressOf(url: string): string {
  const { hostname, port } = new URL(url);
  return `${hostname}:${port || 6379}`;
}

function explain(url: string, error: unknown): Error {
  const said = messageOf(error);
  const redis = `Redis at ${addressOf(url)}`;
  if (/WRONGPASS|invalid password/i.test(said)) return new Error(`${redis} refused the password`);
  if (/NOAUTH/.test(said))
    return new Error(`${redis} needs a password: give it in the URL, after "//:" and before "@"`);
  const code = (error as NodeJS.ErrnoException).code;
  return new Error(`${redis} could not be reached (${code ?? said})`);
}

/** Rejects after `ms`, unless the promise has settled by then. */
export async function within<T>(ms: number, promise: Promise<T>, message: string): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>(
    (_, reject) => (timer = setTimeout(() => reject(new Error(message)), ms)),
  );
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** The fields of INFO. A host may forbid that command, and then there are none. */
async function infoOf(redis: Redis): Promise<Partial<Record<string, string>>> {
  const text = await within(TIMING.joinMs, redis.info(), '').catch(() => '');
  return Object.fromEntries(text.split('\r\n').map((line) => line.split(':') as [string, string]));
}

/** Our keys all expire, so under the usual policies of hosts they are the first to be evicted. */
export async function evictionOf(redis: Redis): Promise<{ evicted: number; advice?: string }> {
  const { maxmemory, maxmemory_policy: policy, evicted_keys: evicted } = await infoOf(redis);
  const advice = `its maxmemory-policy is ${policy}, which evicts our jobs when memory is short: set it to noeviction, or give Redis more memory`;
  return {
    evicted: Number(evicted),
    advice: Number(maxmemory) > 0 && policy !== 'noeviction' ? advice : undefined,
  };
}

/** Fails soon if the first attempt does. After that it reconnects for as long as it is open. */
export async function connect(url: string): Promise<Redis> {
  const { protocol, hostname } = new URL(url);
  const redis = new Redis(url, {
    // Hosted services pick their certificate by this name, which Node does not send by itself.
    ...(protocol === 'rediss:' &&
      !isIP(hostname.replace(/^\[|]$/g, '')) && { tls: { servername: hostname } }),
    maxRetriesPerRequest: null, // as BullMQ requires
    retryStrategy: () => TIMING.beatMs / 2,
  });
  const ready = new Promise((resolve, reject) => redis.once('ready', resolve).on('error', reject));
  try {
    await within(TIMING.joinMs, ready, 'no answer');
  } catch (error) {
    redis.disconnect();
    throw explain(url, error);
  }
  if ((await infoOf(redis)).cluster_enabled !== '1') return redis;
  redis.disconnect();
  throw new Error(
    `Redis at ${addressOf(url)} is in cluster mode, which would put the keys of one run on different nodes: use a single Redis, or turn cluster mode off`,
  );
}
