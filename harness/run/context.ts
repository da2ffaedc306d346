// What every piece of work in a strategy's process shares: tools, time limits, and the way to stop.
import { PLAIN, type Tools } from '../../strategies/index.js';
import type { Source } from '../../strategies/load.js';
import { Session } from '../child/session.js';
import type { Starter } from '../child/starter.js';
import type { Study } from '../settings/catalogue.js';
import { toolsOf } from '../settings/strategies.js';
import { numberIn } from '../settings/values.js';

export interface Context {
  readonly tools: Tools;
  readonly timeLimitMs: number;
  readonly signal?: AbortSignal;
  readonly showsOutput?: boolean;
  readonly withSourceMaps?: boolean;
  readonly starter?: Starter;
}

interface Limit {
  readonly ms: number;
  readonly tooLong: string;
}

export interface Limits {
  readonly setUp: Limit;
  readonly perCall: Limit;
  /** For a request that makes about this many milliseconds of calls, and may then begin `calls` more. */
  calls(calls: number, pixels: number, ms?: number): Limit;
}

export function contextOf(study: Study, signal?: AbortSignal): Context {
  const seconds = numberIn('time-limit', study.timeLimit ?? 60, 0.001, 1e6);
  return { tools: toolsOf(study, PLAIN), timeLimitMs: 1000 * seconds, signal };
}

/** Our own compiling is never hung, only slow. A user's set-up gets less benefit of the doubt. */
function limitsFor(source: Source, timeLimitMs: number): Limits {
  const setUpMs = Math.max(timeLimitMs, 'builtIn' in source ? 120_000 : 10_000);
  const tooLong = `a call took over the time limit of ${timeLimitMs / 1000} s`;
  return {
    perCall: { ms: timeLimitMs, tooLong },
    setUp: { ms: setUpMs, tooLong: `its set-up took over ${setUpMs / 1000} s` },
    // Filling and hashing the buffer are not the strategy's time.
    calls: (calls, pixels, ms = 0) => ({
      ms: calls * timeLimitMs + ms + 250 + pixels * 5e-5,
      tooLong,
    }),
  };
}

/** Loads the strategy in a fresh process, does the work, and leaves no process behind. */
export async function withStrategy<T>(
  source: Source,
  threads: number | undefined,
  context: Context,
  work: (session: Session, limits: Limits, bootedAt: number) => Promise<T>,
): Promise<T> {
  const isFile = 'file' in source;
  const settings = { ...context, mayUseTls: isFile || context.tools.redis !== undefined };
  const session = (await context.starter?.take(settings)) ?? new Session(settings);
  const bootedAt = performance.now();
  const limits = limitsFor(source, context.timeLimitMs);
  try {
    const tools = isFile ? { ...context.tools, redis: undefined } : context.tools;
    await session.ask(limits.setUp, 'load', source, tools, threads, context.withSourceMaps);
    return await work(session, limits, bootedAt);
  } finally {
    await session.end();
  }
}
