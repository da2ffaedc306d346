// Where one strategy spends its time, by function and by line of its source.
import type { Profiler } from 'node:inspector';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../system/errors.js';
import { Answers } from './answers.js';
import { probedVariants } from '../plan/probing.js';
import type { Recording } from '../process/profiler.js';
import { groupsOf } from '../../system/lists.js';
import type { Identity } from '../results/schema.js';
import type { Study } from '../settings/catalogue.js';
import { onePicture } from '../settings/pictures.js';
import { sourcesOf } from '../settings/strategies.js';
import { numberIn } from '../settings/values.js';
import { caseOf, sweepIn } from '../plan/cases.js';
import { describeStrategies } from '../plan/strategies.js';
import { contextOf } from '../process/context.js';
import { CaseProcess, endedBy } from './case-process.js';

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
  return groupsOf(spots, (spot) => JSON.stringify({ ...spot, share: 0 }))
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
  const strategies = await describeStrategies(sourcesOf(study.strategies), study, context);
  const variants = await probedVariants(strategies, sweepIn(study), [picture], context);
  const [planned, another] = variants.map((variant) => caseOf(variant, picture));
  if (another)
    throw new InputError(
      'This profiles one case: give one strategy, number of threads and decomposition, not a list.',
    );

  const { strategy, identity } = planned;
  let process: CaseProcess | undefined;
  try {
    process = new CaseProcess(planned, context);
    await process.check(new Answers(signal).for(planned).timed);
    const recording = await process.child.ask(process.limit(ms + 10_000), 'profile', ms);
    const summary = summarise(recording);
    const isMostlyIdle = summary.functions.some(
      ({ name, share }) => name === '(idle)' && share > 0.5,
    );
    const runsIn = strategy.runsIn ?? (isMostlyIdle ? 'another thread or process' : undefined);
    return { identity, calls: recording.calls, ...summary, runsIn, cpuProfile: recording.profile };
  } catch (error) {
    throw new Error(`Cannot profile ${strategy.name}: ${endedBy(error, identity).reason}.`, {
      cause: error,
    });
  } finally {
    await process?.child.end();
  }
}
