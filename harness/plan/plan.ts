// Turns a study into the plan of a run. All of the user's input is checked here, before any work.
import { createHash, randomInt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { LADDER, USUAL_BASELINE } from '../../strategies/index.js';
import { withImports } from '../../strategies/loaders/index.js';
import { InputError } from '../../system/errors.js';
import { distinct } from '../../system/lists.js';
import { VERSION } from '../../system/version.js';
import { type Context, contextOf } from '../process/context.js';
import { caseKey } from '../results/cases.js';
import { commandLine } from '../results/command.js';
import { PRECISION } from '../results/dimensions.js';
import type { Results } from '../results/schema.js';
import { atWidth, type Scene, viewKey } from '../scenes/scenes.js';
import type { Study } from '../settings/catalogue.js';
import { picturesOf, scenesOf } from '../settings/pictures.js';
import { sourcesOf } from '../settings/strategies.js';
import { textOf, wholeIn } from '../settings/values.js';
import { withEarlierVersions } from './against.js';
import {
  caseOf,
  checkedPictures,
  type PlannedCase,
  type Sweep,
  sweepIn,
  type Variant,
  whyOutOfItsReach,
} from './cases.js';
import { type Pace, paceOf } from './pace.js';
import { probedVariants, withAdopted } from './probing.js';
import { remarksOn } from './remarks.js';
import { describeStrategies, findStrategy, type PlannedStrategy } from './strategies.js';
import { looksIn } from '../results/columns.js';

/** The sizes of a run that names none, as multiples of the scene's width. */
const SCALES = { usual: [0.25, 0.5, 1, 2], quick: [0.1, 0.2] };

export interface PlannedPicture {
  readonly picture: Scene;
  readonly cases: readonly PlannedCase[];
  /** Whether it makes its scene's main table. */
  readonly isMain: boolean;
  /** Whether it has more pixels than its scene, at the scene's own size. */
  readonly isLarge: boolean;
  /** Whether its slowest cases are skipped where the time is short. A size that the user named is not. */
  readonly mayGiveUp: boolean;
}

export interface Plan extends Pick<
  Results,
  'command' | 'title' | 'columns' | 'baseline' | 'against' | 'seed' | 'settings'
> {
  readonly scenes: readonly Scene[];
  readonly strategies: readonly PlannedStrategy[];
  readonly pictures: readonly PlannedPicture[];
  readonly comparesPrecisions: boolean;
  /** Whether the processes of a small picture go on to serve the main one. */
  readonly keepsProcesses: boolean;
  readonly pace: Pace;
  readonly context: Context;
  /** What was asked for and will not happen, or may not be what was meant. One sentence each. */
  readonly remarks: readonly string[];
  /** Removes the temporary files that the plan needs. */
  discard(): void;
}

/** Given no sizes, a run sweeps them, unless it sweeps something else. */
function withSizes(pictures: readonly Scene[], study: Study, sweep: Sweep): Scene[] {
  if (study.sizes !== undefined) return [...pictures];
  const scales = study.quick ? SCALES.quick : SCALES.usual;
  const sweepsElse =
    study.against !== undefined ||
    [pictures, ...sweep.values()].some((list) => list && list.length > 1);
  const used = sweepsElse ? [Math.min(1, Math.max(...scales))] : scales;
  return pictures.flatMap((picture) =>
    used.map((scale) => atWidth(picture, Math.ceil(picture.width * scale))),
  );
}

/** For each scene, the picture at its own size if there is one, and else the last: the largest. */
function mainPictures(pictures: readonly Scene[], scenes: readonly Scene[]): (Scene | undefined)[] {
  return scenes.map(({ view, width, height }) => {
    const own = pictures.filter((picture) => viewKey(picture.view) === viewKey(view));
    return own.findLast((p) => p.width === width && p.height === height) ?? own.at(-1);
  });
}

/** Fingerprints of what --resume must not mix. Their recipe is fixed, or no earlier run could be resumed. */
async function settingsOf(
  plan: Omit<Plan, 'settings'>,
  study: Study,
): Promise<Results['settings']> {
  const fingerprint = (value: unknown): string =>
    createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
  const { strategies, pictures, pace, context } = plan;
  const { cflags, python, kernel } = context.tools;
  const texts = strategies.map(async ({ name, approximate, source }) => [
    name,
    !!approximate,
    'file' in source &&
      (await withImports(source.file)).map((file) => readFileSync(file, 'base64')),
    ...('call' in source && source.call ? [source.call.args] : []),
  ]);
  return {
    'version of mandelbench': fingerprint(VERSION),
    'strategies or their files': fingerprint(await Promise.all(texts)),
    'scenes, sizes or sweeps': fingerprint(
      pictures.flatMap(({ cases }) => cases.map(({ identity }) => caseKey(identity))),
    ),
    baseline: fingerprint(plan.baseline),
    'time budget or limit': fingerprint([
      !!study.quick,
      pace.budgetMs,
      pace.rounds,
      context.timeLimitMs,
    ]),
    'compiler flags, interpreter or kernel': fingerprint([
      cflags,
      python,
      kernel,
      process.env.MANDELBENCH_TARGET,
    ]),
  };
}

export async function planOf(study: Study, signal?: AbortSignal): Promise<Plan> {
  if (study.resume && study.overwrite)
    throw new InputError('Give --resume or --overwrite, not both.');
  if (study.resume && study.out === undefined)
    throw new InputError('--resume needs --out, with the folder of the run to finish.');
  const [pace, context, sweep] = [paceOf(study), contextOf(study, signal), sweepIn(study)];
  const picturesIn = (own: Study): Scene[] =>
    checkedPictures(withSizes(picturesOf(scenesOf(own), own), own, sweep), own);
  const [asked, looks] = [picturesIn(study), looksIn(study)];
  const seed =
    study.seed === undefined ? randomInt(2 ** 32) : wholeIn('seed', study.seed, 0, 2 ** 32 - 1);

  const sources = sourcesOf(study.strategies ?? [...LADDER.keys()]);
  const listed = await describeStrategies(sources, study, context);
  const { strategies: named, against, discard } = await withEarlierVersions(listed, study, context);
  try {
    const chosen =
      study.baseline === undefined
        ? undefined
        : findStrategy('baseline', textOf(study.baseline), named);
    const variants = await probedVariants(named, sweep, asked, context);
    const strategies = distinct(variants, ({ strategy }) => strategy);
    const adopted = withAdopted(study, variants);
    const [scenes, pictures] = [scenesOf(adopted), picturesIn(adopted)];
    const canRun = (variant: Variant): boolean =>
      !variant.refusal && !whyOutOfItsReach(caseOf(variant, pictures[0]));
    const { name: baseline } =
      chosen ??
      strategies.find(({ name }) => name === USUAL_BASELINE) ??
      (variants.find(canRun) ?? variants[0]).strategy;
    const main = mainPictures(pictures, scenes);
    // These say what is to run, or for how long. A quick run is small enough to give up nothing.
    const isFixed = [study.sizes, study.rounds, study.budget].some((value) => value !== undefined);
    const mayGiveUp = !isFixed && (!study.quick || study.duration !== undefined);
    const plan = {
      command: commandLine('bench', study),
      ...looks,
      scenes,
      strategies,
      pictures: pictures.map((picture) => ({
        picture,
        cases: variants.map((variant) => caseOf(variant, picture)),
        isMain: main.includes(picture),
        isLarge: scenes.some((s) => s.name === picture.name && s.width < picture.width),
        mayGiveUp,
      })),
      comparesPrecisions: (sweep.get(PRECISION)?.length ?? 1) > 1,
      keepsProcesses:
        !!study.quick && !isFixed && !mayGiveUp && pictures.length === 2 && scenes.length === 1,
      baseline,
      against,
      seed,
      pace,
      context,
      remarks: remarksOn(study, sweep, strategies),
      discard,
    };
    return { ...plan, settings: await settingsOf(plan, study) };
  } catch (error) {
    discard();
    throw error;
  }
}
