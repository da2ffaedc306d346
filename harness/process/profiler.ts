// Runs V8's sampling profiler over some calls, and traces its lines back to the TypeScript.
import type { Profiler } from 'node:inspector';
import { Session } from 'node:inspector/promises';
import { findSourceMap } from 'node:module';

export interface Place {
  readonly url: string;
  readonly line: number;
}

export interface Recording {
  readonly profile: Profiler.Profile;
  readonly calls: number;
  /** The source of each "url:line" in the profile. Lines count from 1. */
  readonly places: Record<string, Place>;
}

function original(url: string, line: number): Place {
  const entry = findSourceMap(url)?.findEntry(line - 1, Number.MAX_SAFE_INTEGER);
  return entry && 'originalSource' in entry
    ? { url: entry.originalSource, line: entry.originalLine + 1 }
    : { url, line };
}

const session = new Session();

/**
 * Call this before the strategy loads. A profiler that starts later misses code that is optimised
 * already, in newer versions of Node. So a recording that is never read keeps it running from now.
 */
export async function prepare(): Promise<void> {
  process.setSourceMapsEnabled(true);
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 250 });
  console.profile();
}

export async function record(call: () => unknown, ms: number): Promise<Recording> {
  await session.post('Profiler.start');
  let calls = 0;
  for (const end = performance.now() + ms; calls === 0 || performance.now() < end; calls++)
    await call();
  const { profile } = await session.post('Profiler.stop');
  session.disconnect();

  const places: Record<string, Place> = {};
  for (const { callFrame, positionTicks = [] } of profile.nodes) {
    if (!callFrame.url.startsWith('file:')) continue;
    for (const line of [callFrame.lineNumber + 1, ...positionTicks.map((tick) => tick.line)]) {
      places[`${callFrame.url}:${line}`] = original(callFrame.url, line);
    }
  }
  return { profile, calls, places };
}
