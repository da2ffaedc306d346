// Checks without timing.
import { LADDER } from '../../strategies/index.js';
import { groupsOf } from '../../system/lists.js';
import { Answer } from '../check/answer.js';
import { casesOn, checkedPictures, type PlannedCase, sweepIn, whyNotTried } from '../plan/cases.js';
import { describeStrategies } from '../plan/strategies.js';
import { type Context, contextOf } from '../process/context.js';
import { Fault } from '../process/strategy-process.js';
import { variantKey } from '../results/cases.js';
import type { Identity, Timed } from '../results/schema.js';
import { gridOf, isTooDeep } from '../scenes/axes.js';
import { AWKWARD_SCENES, pictureKey, PRECISIONS } from '../scenes/scenes.js';
import { SCENE_SETTINGS, type Study } from '../settings/catalogue.js';
import { picturesOf, scenesOf } from '../settings/pictures.js';
import { sourcesOf } from '../settings/strategies.js';
import { CaseProcess, endedBy, Refusal, type Untimed } from './case-process.js';

export type Check = Untimed | (Identity & Pick<Timed, 'status' | 'differingPixels'>);

/** One process serves all the pictures of a variant, until it breaks. */
async function checkAll(
  cases: readonly PlannedCase[],
  answerTo: (identity: Identity) => Answer,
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
        const differingPixels = await process.check(answerTo(identity));
        checks.push({ ...identity, label: process.label, status: 'ok', differingPixels });
      } catch (error) {
        checks.push(endedBy(error, { ...identity, label: process?.label }));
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

export interface VerifySettings {
  readonly signal?: AbortSignal;
  /** Lets through what users' own strategies print. */
  readonly showsOutput?: boolean;
  readonly onTooDeep?: (identity: Identity) => void;
}

/** On the study's scene or, if it names none, on the awkward ones in every precision. */
export async function verify(
  given: Study,
  { signal, showsOutput, onTooDeep }: VerifySettings = {},
): Promise<Check[]> {
  const context = contextOf(given, signal);
  const hasScene =
    given.scenes !== undefined || SCENE_SETTINGS.some((name) => given[name] !== undefined);
  const study = hasScene ? given : { ...given, precision: given.precision ?? PRECISIONS };
  const sweep = sweepIn(study);
  const pictures = checkedPictures(
    hasScene ? picturesOf(scenesOf(study), study) : AWKWARD_SCENES,
    study,
  );
  const sources = sourcesOf(study.strategies ?? [...LADDER.keys()]);
  const strategies = await describeStrategies(sources, study, context);

  const answers = new Map<string, Answer>();
  const answerTo = (identity: Identity): Answer => {
    const key = `${pictureKey(identity)} ${identity.ranPrecision}`;
    if (!answers.has(key))
      answers.set(key, new Answer(gridOf(identity, identity.ranPrecision), signal));
    return answers.get(key)!;
  };
  const cases = casesOn(pictures, strategies, sweep).flat();
  for (const { identity } of cases)
    if (hasScene && isTooDeep(answerTo(identity).grid)) onTooDeep?.(identity);

  const checks: Check[] = [];
  for (const own of groupsOf(cases, ({ identity }) => variantKey(identity))) {
    const isUsers = 'file' in own[0].strategy.source;
    checks.push(
      ...(await checkAll(own, answerTo, { ...context, showsOutput: showsOutput && isUsers })),
    );
  }
  return checks;
}
