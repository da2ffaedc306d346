// Where one strategy spends its time, by function and by line of its source.
import type { Profiler } from 'node:inspector';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../strategies/system/errors.js';
import { Answer } from '../check/answer.js';
import type { Recording } from '../child/profiler.js';
import { groupBy } from '../results/cases.js';
import type { Identity } from '../results/schema.js';
import { gridOf } from '../scenes/axes.js';
import type { Study } from '../settings/catalogue.js';
import { onePicture } from '../settings/pictures.js';
import { sourcesOf } from '../settings/strategies.js';
import { numberIn } from '../settings/values.js';
import { contextOf, withStrategy } from './context.js';
import { describeEntrants } from './entrants.js';
import { trialsOn } from './plan.js';
import { sweepIn } from './programme.js';
import { endedBy, Turn } from './turn.js';

export interface Spot {
  /** A path, where the code has a file. */
  readonly file?: string;
  readonly line?: number;
  readonly share: number;
}

export interface Profile {
  readonly identity: Identity;
  readonly calls: number;
  readonly functions: readonly (Spot & { readonly name: string })[];
  readonly lines: readonly Required<Spot>[];
  readonly garbageCollection: number;
  /** Where the work happens, if the profiler cannot see into it. */
  readonly runsIn?: string;
  readonly cpuProfile: Profiler.Profile;
}

function merged<T extends Spot>(spots: readonly T[]): T[] {
  return groupBy(spots, (spot) => JSON.stringify({ ...spot, share: 0 }))
    .map((same) => ({ ...same[0], share: same.reduce((sum, { share }) => sum + share, 0) }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share);
}

export function summarise({
  profile,
  places,
}: Recording): Pick<Profile, 'functions' | 'lines' | 'garbageCollection'> {
  // Starting the profiler is the harness's time.
  const nodes = profile.nodes.filter(
    ({ callFrame }) => !callFrame.url.startsWith('node:inspector'),
  );
  const total = nodes.reduce((sum, { hitCount = 0 }) => sum + hitCount, 0) || 1;
  const placeOf = (url: string, line: number): { file: string; line: number } | undefined => {
    const place = places[`${url}:${line}`] as Recording['places'][string] | undefined;
    return (
      place && {
        file: place.url.startsWith('file:') ? fileURLToPath(place.url) : place.url,
        line: place.line,
      }
    );
  };
  const functions = merged(
    nodes.map(({ callFrame: { functionName, url, lineNumber }, hitCount = 0 }) => ({
      name: functionName || '(anonymous)',
      ...placeOf(url, lineNumber + 1),
      share: hitCount / total,
    })),
  );
  const lines = nodes.flatMap(({ callFrame, positionTicks = [] }) =>
    positionTicks.flatMap(({ line, ticks }) => {
      const place = placeOf(callFrame.url, line);
      return place ? [{ ...place, share: ticks / total }] : [];
    }),
  );
  return {
    functions,
    lines: merged(lines),
    garbageCollection: functions.find(({ name }) => name === '(garbage collector)')?.share ?? 0,
  };
}

export async function profile(study: Study, signal?: AbortSignal): Promise<Profile> {
  if (study.strategies === undefined)
    throw new InputError('Say what to profile, as in --strategy naive.');
  const context = { ...contextOf(study, signal), withSourceMaps: true };
  const { picture } = onePicture(study);
  const ms = 1000 * numberIn('budget', study.budget ?? 2, 0.01, 600);
  const entrants = await describeEntrants(sourcesOf(study.strategies), study, context);
  const [trial, another] = trialsOn(picture, entrants, sweepIn(study));
  if (another)
    throw new InputError(
      'This profiles one case: give one strategy, number of threads and decomposition, not a list.',
    );

  const { entrant, identity } = trial;
  const answer = new Answer(gridOf(picture, identity.ranPrecision), signal);
  try {
    const recording = await withStrategy(
      entrant.source,
      entrant.threaded ? identity.threads : undefined,
      context,
      async (session, limits) => {
        const turn = new Turn(session, limits, trial);
        await turn.open(answer);
        await turn.firstCall(answer);
        return session.ask(limits.calls(1, turn.pixels, ms + 10_000), 'profile', ms);
      },
    );
    const summary = summarise(recording);
    const isMostlyIdle = summary.functions.some(
      ({ name, share }) => name === '(idle)' && share > 0.5,
    );
    const runsIn = entrant.runsIn ?? (isMostlyIdle ? 'another thread or process' : undefined);
    return { identity, calls: recording.calls, ...summary, runsIn, cpuProfile: recording.profile };
  } catch (error) {
    throw new Error(`Cannot profile ${entrant.name}: ${endedBy(error, identity).reason}.`, {
      cause: error,
    });
  }
}
