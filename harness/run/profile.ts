// Where one strategy spends its time, by function and by line of its source.
import type { Profiler } from 'node:inspector';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../system/errors.js';
import { Answers } from './answers.js';
import { probedVariants, withAdopted } from '../plan/probing.js';
import type { Recording } from '../process/profiler.js';
import { groupsOf } from '../../system/lists.js';
import { basename } from 'node:path';
import type { LineFindings } from '../../strategies/loaders/loader.js';
import { readSource } from '../../strategies/loaders/text.js';
import { Refusal } from '../check/refusal.js';
import { withoutSecrets } from '../results/privacy.js';
import type { Identity, SourceProfile } from '../results/schema.js';
import type { Study } from '../settings/catalogue.js';
import { onePicture } from '../settings/pictures.js';
import { sourcesOf } from '../settings/strategies.js';
import { numberIn } from '../settings/values.js';
import { caseOf, type PlannedCase, sweepIn, variantsOf, whyNotTried } from '../plan/cases.js';
import { describeStrategies } from '../plan/strategies.js';
import { type Context, contextOf } from '../process/context.js';
import { CaseProcess, endedBy } from './case-process.js';
import { plainStrategies } from '../settings/rows.js';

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
  /** From the tools of a language other than JavaScript. */
  readonly byLine?: SourceProfile;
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

/** The lines that a tool has spoken of, with those between them that are near. */
function withSource(
  file: string,
  { tool, lines, notes }: LineFindings,
  { strategy, width, height }: Identity,
): SourceProfile {
  const found = new Map(lines.map((one) => [one.line, one]));
  const isNear = (line: number): boolean => [-1, 0, 1, 2].some((step) => found.has(line + step));
  return {
    title: `Profile of ${strategy} in ${basename(file)} at ${width}×${height}, by ${tool}`,
    lines: readSource(file)
      .split('\n')
      .map((text, k) => ({ ...found.get(k + 1), line: k + 1, text: withoutSecrets(text) }))
      .filter(({ line, text }) => isNear(line) && text.trim()),
    notes: [...notes],
  };
}

async function profileCase(planned: PlannedCase, context: Context, ms: number): Promise<Profile> {
  const { strategy, identity } = planned;
  let process: CaseProcess | undefined;
  try {
    const reason = whyNotTried(planned);
    if (reason) throw new Refusal({ status: 'skipped', reason });
    process = new CaseProcess(planned, context);
    const judge = new Answers(context).for(planned).timed;
    await process.check(judge);
    const { findings, ...recording } = await process.profile(judge.grid, ms);
    const summary = summarise(recording);
    const isMostlyIdle = summary.functions.some(
      ({ name, share }) => name === '(idle)' && share > 0.5,
    );
    const { runsIn = isMostlyIdle ? 'another thread or process' : undefined, source } = strategy;
    const byLine =
      findings && source.kind !== 'built-in'
        ? withSource(source.file, findings, identity)
        : undefined;
    return {
      identity,
      calls: recording.calls,
      ...summary,
      runsIn,
      byLine,
      cpuProfile: recording.profile,
    };
  } catch (error) {
    throw new Error(`Cannot profile ${strategy.name}: ${endedBy(error, identity).reason}.`, {
      cause: error,
    });
  } finally {
    await process?.child.end();
  }
}

/** One for each kernel of the file. */
export async function profile(study: Study, signal?: AbortSignal): Promise<Profile[]> {
  if (study.strategies === undefined)
    throw new InputError('Say what to profile, as in "profile naive" or "profile mine.py".');
  const plain = contextOf(study, signal);
  const context = {
    ...plain,
    withSourceMaps: true,
    tools: { ...plain.tools, cflags: `-g ${plain.tools.cflags ?? ''}` },
  };
  const ms = 1000 * numberIn('budget', study.budget ?? 2, 0.01, 600);
  const [sources, sweep, asked] = [
    sourcesOf(plainStrategies(study.strategies)).map((wanted) => ({ wanted })),
    sweepIn(study),
    onePicture(study).picture,
  ];
  const strategies = await describeStrategies(sources, study, context);
  if (sources.length > 1 || variantsOf(strategies, sweep, 1).length > strategies.length)
    throw new InputError(
      'This profiles one case: give one strategy, number of threads and decomposition, not a list.',
    );
  const { variants } = await probedVariants(strategies, sweep, [asked], context);
  const { picture } = onePicture(withAdopted(study, variants));
  const profiles: Profile[] = [];
  for (const variant of variants.filter(
    ({ refusal }) => !refusal || variants.every((one) => one.refusal),
  ))
    profiles.push(await profileCase(caseOf(variant, picture), context, ms));
  return profiles;
}
