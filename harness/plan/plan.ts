// Turns a study into the plan of a run. All of the user's input is checked here, before any work.
import { createHash, randomInt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { USUAL_BASELINE } from '../../strategies/index.js';
import { withImports } from '../../strategies/loaders/index.js';
import { InputError } from '../../system/errors.js';
import { distinct } from '../../system/lists.js';
import { VERSION } from '../../system/version.js';
import { type Context, contextOf } from '../process/context.js';
import { caseKey } from '../results/cases.js';
import { commandLine } from '../results/command.js';
import { PRECISION } from '../results/dimensions.js';
import type { Results } from '../results/schema.js';
import type { Scene } from '../scenes/scenes.js';
import type { Study } from '../settings/catalogue.js';
import { scenesOf } from '../settings/pictures.js';
import { textOf, wholeIn } from '../settings/values.js';
import { withEarlierVersions } from './against.js';
import {
  caseOf,
  hasHung,
  type PlannedCase,
  sweepIn,
  type Variant,
  whyOutOfItsReach,
} from './cases.js';
import { type Pace, paceOf, paceWith } from './pace.js';
import { probedVariants, withAdopted } from './probing.js';
import { remarksOn } from './remarks.js';
import { type MainWidths, type Sized, sizedPictures, sweepsSizes } from './sizes.js';
import { describeStrategies } from './strategies.js';
import { findStrategy } from './names.js';
import type { PlannedStrategy } from './planned-strategy.js';
import { type Looks, looksIn } from '../results/looks.js';
import { isFile } from '../../system/programs.js';
import { rowsOf } from '../settings/rows.js';

export interface PlannedPicture extends Sized {
  readonly cases: readonly PlannedCase[];
}

export interface Plan extends Pick<
  Results,
  'command' | 'baseline' | 'against' | 'seed' | 'settings'
> {
  readonly looks: Looks;
  readonly scenes: readonly Scene[];
  readonly strategies: readonly PlannedStrategy[];
  readonly pictures: readonly PlannedPicture[];
  readonly comparesPrecisions: boolean;
  /** Whether a size may be changed or given up where the time is short. One that the user named may not. */
  readonly mayGiveUp: boolean;
  /** Whether the pictures are one scene at several sizes, which a round's processes serve in turn. */
  readonly sharesProcesses: boolean;
  readonly pace: Pace;
  readonly context: Context;
  /** What was asked for and will not happen, or may not be what was meant. One sentence each. */
  readonly remarks: readonly string[];
  /** The pictures that the run would have if its main tables moved to these widths. */
  picturesWith(moved: MainWidths): PlannedPicture[];
  /** Removes the temporary files that the plan needs. */
  discard(): void;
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
  const texts = strategies.map(async ({ name, approximate, source, checking, sources }) => [
    name,
    !!approximate,
    source.kind !== 'built-in' &&
      isFile(source.file) &&
      (await withImports(source.file)).map((file) => readFileSync(file, 'base64')),
    ...(source.kind === 'function' ? [source.call.expression ?? source.call.args] : []),
    ...(source.kind === 'program'
      ? [source.command, (sources ?? []).map((file) => readFileSync(file, 'base64'))]
      : []),
    ...(checking ? [checking] : []),
  ]);
  return {
    'version of mandelbench': fingerprint(VERSION),
    'strategies or their files': fingerprint(await Promise.all(texts)),
    'scenes, sizes or sweeps': fingerprint(
      pictures
        .filter(({ isExtra }) => !isExtra)
        .flatMap(({ cases }) => cases.map(({ identity }) => caseKey(identity))),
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
  const asked = sizedPictures(study, sweep).flatMap(({ picture, isExtra }) =>
    isExtra ? [] : [picture],
  );
  const looks = looksIn(study);
  const seed =
    study.seed === undefined ? randomInt(2 ** 32) : wholeIn('seed', study.seed, 0, 2 ** 32 - 1);

  const sources = rowsOf(study);
  const listed = await describeStrategies(sources, study, context);
  const { strategies: named, against, discard } = await withEarlierVersions(listed, study, context);
  try {
    const { variants, remarks } = await probedVariants(named, sweep, asked, context);
    const strategies = distinct(variants, ({ strategy }) => strategy);
    const chosen =
      study.baseline === undefined
        ? undefined
        : findStrategy('baseline', textOf(study.baseline), strategies);
    const adopted = withAdopted(study, variants);
    const picturesWith = (moved?: MainWidths): PlannedPicture[] =>
      sizedPictures(adopted, sweep, moved).map((sized) => ({
        ...sized,
        cases: variants.map((variant) =>
          caseOf(variant, sized.picture, adopted.sizes === undefined),
        ),
      }));
    const pictures = picturesWith();
    const { picture: first } = pictures.find(({ isExtra }) => !isExtra)!;
    const canRun = (variant: Variant): boolean =>
      !variant.refusal && !whyOutOfItsReach(caseOf(variant, first));
    const { name: baseline } =
      chosen ??
      strategies.find(({ name }) => name === USUAL_BASELINE) ??
      (variants.find(canRun) ?? variants[0]).strategy;
    // These say what is to run, or for how long. A quick run is small enough to give up nothing.
    const isFixed = [adopted.sizes, study.rounds, study.budget].some(
      (value) => value !== undefined,
    );
    const usersRows = variants.filter(
      ({ strategy, refusal }) => strategy.source.kind !== 'built-in' && !strategy.fault && !refusal,
    );
    const plan = {
      command: commandLine('bench', study),
      looks: {
        ...looks,
        ...(looks.only && {
          only: looks.only.map((text) => findStrategy('only', text, strategies).name),
        }),
      },
      scenes: scenesOf(adopted),
      strategies,
      pictures,
      picturesWith,
      comparesPrecisions: (sweep.get(PRECISION)?.length ?? 1) > 1,
      mayGiveUp: !isFixed && (!study.quick || study.duration !== undefined),
      sharesProcesses: !isFixed && sweepsSizes(adopted, sweep),
      baseline,
      against,
      seed,
      pace: paceWith(pace, study, usersRows.length, variants.some(hasHung)),
      context,
      remarks: [...remarksOn(study, sweep, strategies), ...remarks],
      discard,
    };
    return { ...plan, settings: await settingsOf(plan, study) };
  } catch (error) {
    discard();
    throw error;
  }
}
