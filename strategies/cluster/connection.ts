// Connects to Redis. No message from here contains the password.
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

/** Fails soon if the first attempt does. After that it reconnects for as long as it is open. */
export async function connect(url: string): Promise<Redis> {
  const redis = new Redis(url, {
    maxRetriesPerRequest: null, // as BullMQ requires
    retryStrategy: () => TIMING.beatMs / 2,
  });
  const ready = new Promise((resolve, reject) => redis.once('ready', resolve).on('error', reject));
  try {
    await within(TIMING.joinMs, ready, 'no answer');
    return redis;
  } catch (error) {
    redis.disconnect();
    throw explain(url, error);
  }
}
