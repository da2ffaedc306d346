// Checks without timing.
import { usableCores } from '../../system/cores.js';
import { groupsOf, inParallel } from '../../system/lists.js';
import { Refusal } from '../check/refusal.js';
import { withinReach } from '../conventions/reach.js';
import {
  caseOf,
  checkedPictures,
  type PlannedCase,
  sweepIn,
  type Variant,
  whyNotTried,
  whyOutOfItsReach,
} from '../plan/cases.js';
import { probedVariants, withAdopted } from '../plan/probing.js';
import { remarksOn } from '../plan/remarks.js';
import { describeStrategies } from '../plan/strategies.js';
import { type Context, contextOf } from '../process/context.js';
import { Fault } from '../process/strategy-process.js';
import type { Identity, Timed } from '../results/schema.js';
import { gridOf, isTooDeep } from '../scenes/axes.js';
import { AWKWARD_SCENES, pictureKey, PRECISIONS, type Scene } from '../scenes/scenes.js';
import { SCENE_SETTINGS, type Study } from '../settings/catalogue.js';
import { picturesOf, scenesOf } from '../settings/pictures.js';
import { pathOf } from '../settings/strategies.js';
import { Answers } from './answers.js';
import { CaseProcess, endedBy, outcomeOf, type Untimed } from './case-process.js';
import { withRaceNamed } from './races.js';
import { dirname } from 'node:path';
import { PICTURE_ENDING, TABLE_ENDING } from '../../system/pictures/read.js';
import { isFile } from '../../system/programs.js';
import { rowsOf, type WantedProgram } from '../settings/rows.js';

export type Check = Untimed | (Identity & Pick<Timed, 'status' | 'checkedBy' | 'differingPixels'>);

/** One process serves all the pictures of a variant, until it breaks. */
async function checkAll(
  cases: readonly PlannedCase[],
  answers: Answers,
  context: Context,
): Promise<Check[]> {
  const checks: Check[] = [];
  let process: CaseProcess | undefined;
  try {
    for (const planned of cases) {
      const { identity } = planned;
      try {
        const reason = whyNotTried(planned);
        if (reason) throw new Refusal({ status: 'skipped', reason });
        process ??= new CaseProcess(planned, context);
        const { timed, revealing } = answers.for(planned);
        const right = await process.check(timed);
        await process.lookForSkippedPixels(right, revealing);
        checks.push({
          ...identity,
          ...process.ran,
          ...outcomeOf(timed.checkedBy),
          differingPixels: right.differingPixels,
        });
      } catch (error) {
        const ended = endedBy(error, { ...identity, ...process?.ran });
        checks.push(
          await withRaceNamed(
            ended,
            planned,
            answers.for(planned).timed,
            (own) => new CaseProcess(own, context),
          ),
        );
        if (!(error instanceof Fault)) continue;
        await process?.child.end();
        process = undefined;
      }
    }
  } finally {
    await process?.child.end();
  }
  return checks;
}

/** Of the awkward pictures, those that its signature can express, with whatever its code fixes. */
function awkwardCasesOf(variant: Variant): PlannedCase[] {
  const { model, refusal } = variant;
  if (refusal) return [caseOf(variant, AWKWARD_SCENES[0])];
  if (!model) return AWKWARD_SCENES.map((scene) => caseOf(variant, scene));
  const within = (scenes: readonly Scene[]): PlannedCase[] =>
    groupsOf(
      scenes.map((scene) => withinReach(scene, model)),
      pictureKey,
    )
      .map(([scene]) => caseOf(variant, scene))
      .filter((planned) => !whyOutOfItsReach(planned));
  const own = within(AWKWARD_SCENES);
  return own.length > 2
    ? own
    : within(
        AWKWARD_SCENES.map((scene) => ({
          ...scene,
          width: 2 * scene.height,
          height: 2 * scene.height,
        })),
      );
}

/** A picture that exists already is checked as a program that has nothing left to do. */
function asPicture(text: string): WantedProgram | undefined {
  const picture = pathOf(text);
  const isOne =
    isFile(picture) && [PICTURE_ENDING, TABLE_ENDING].some((ending) => ending.test(picture));
  return isOne
    ? { kind: 'program', command: { words: [], folder: dirname(picture), picture } }
    : undefined;
}

export interface VerifySettings {
  readonly signal?: AbortSignal;
  /** Lets through what users' own strategies print. */
  readonly showsOutput?: boolean;
  readonly onRemark?: (remark: string) => void;
  readonly onTooDeep?: (identity: Identity) => void;
}

/** On the study's scene or, if it names none, on the awkward ones in every precision. */
export async function verify(
  given: Study,
  { signal, showsOutput, onRemark, onTooDeep }: VerifySettings = {},
): Promise<Check[]> {
  const context = contextOf(given, signal);
  const sources = rowsOf(given, asPicture);
  // Few programs can be told to draw the awkward pictures, so they are checked on the usual one.
  const hasScene =
    sources.some(({ wanted }) => wanted.kind === 'program') ||
    given.scenes !== undefined ||
    SCENE_SETTINGS.some((name) => given[name] !== undefined);
  const study = hasScene ? given : { ...given, precision: given.precision ?? PRECISIONS };
  const sweep = sweepIn(study);
  const picturesIn = (own: Study): Scene[] =>
    checkedPictures(hasScene ? picturesOf(scenesOf(own), own) : AWKWARD_SCENES, own);
  const asked = picturesIn(study);
  const strategies = await describeStrategies(sources, study, context);
  const { variants, remarks } = await probedVariants(strategies, sweep, asked, context);
  for (const remark of [...remarksOn(given, sweepIn(given), strategies), ...remarks])
    onRemark?.(remark);
  const pictures = picturesIn(withAdopted(study, variants));

  const cases = variants.map((variant) =>
    hasScene ? pictures.map((p) => caseOf(variant, p)) : awkwardCasesOf(variant),
  );
  for (const { identity } of cases.flat())
    if (hasScene && isTooDeep(gridOf(identity, identity.ranPrecision))) onTooDeep?.(identity);

  const answers = new Answers(context, cases.flat());
  const checks: Check[][] = [];
  // The awkward pictures are small enough for several strategies to be checked at once.
  await inParallel(
    [...cases.entries()],
    hasScene ? 1 : Math.min(4, usableCores()),
    async ([k, own]) => {
      const { source } = variants[k].strategy;
      // A kernel that was not written for us may print a line for every pixel.
      const isUsers = source.kind === 'entry-point';
      checks[k] = await checkAll(own, answers, { ...context, showsOutput: showsOutput && isUsers });
    },
  );
  return checks.flat();
}
