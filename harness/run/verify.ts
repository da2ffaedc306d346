// Checks without timing.
import { LADDER } from '../../strategies/index.js';
import { Answer } from '../check/answer.js';
import { Fault } from '../child/session.js';
import { groupBy, variantKey } from '../results/cases.js';
import type { Case, Identity, Timed } from '../results/schema.js';
import { gridOf, isTooDeep } from '../scenes/axes.js';
import { AWKWARD_SCENES, pictureKey, PRECISIONS } from '../scenes/scenes.js';
import { SCENE_SETTINGS, type Study } from '../settings/catalogue.js';
import { scenesOf, sweepOf } from '../settings/pictures.js';
import { sourcesOf } from '../settings/strategies.js';
import { type Context, contextOf, withStrategy } from './context.js';
import { describeEntrants } from './entrants.js';
import { type Trial, trialsOn, whyHopeless } from './plan.js';
import { checkedPictures, sweepIn } from './programme.js';
import { endedBy, Turn } from './turn.js';

export type Check = Exclude<Case, Timed> | (Identity & Pick<Timed, 'status' | 'differingPixels'>);

/** One process serves all the pictures of a strategy, until it breaks. */
async function checkAll(
  trials: readonly Trial[],
  answerTo: (identity: Identity) => Answer,
  context: Context,
): Promise<Check[]> {
  const checks: Check[] = [];
  const [{ entrant, identity: first }] = trials;
  while (checks.length < trials.length) {
    try {
      if (entrant.fault) throw entrant.fault;
      await withStrategy(
        entrant.source,
        entrant.threaded ? first.threads : undefined,
        context,
        async (session, limits) => {
          for (const trial of trials.slice(checks.length)) {
            const turn = new Turn(session, limits, trial);
            const reason = whyHopeless(trial);
            try {
              if (reason) {
                checks.push({ ...trial.identity, status: 'skipped', reason });
                continue;
              }
              await turn.open(answerTo(trial.identity));
              await turn.firstCall(answerTo(trial.identity));
              checks.push({
                ...trial.identity,
                label: turn.label,
                status: 'ok',
                differingPixels: turn.differingPixels,
              });
            } catch (error) {
              if (error instanceof Fault) throw error;
              checks.push(endedBy(error, { ...trial.identity, label: turn.label }));
            }
          }
        },
      );
    } catch (error) {
      checks.push(endedBy(error, trials[checks.length].identity));
    }
  }
  return checks;
}

export interface VerifySettings {
  readonly signal?: AbortSignal;
  /** Lets through what users' own strategies print. */
  readonly showsOutput?: boolean;
  readonly forewarn?: (identity: Identity) => void;
}

/** On the study's scene or, if it names none, on the awkward ones in every precision. */
export async function verify(
  study: Study,
  { signal, showsOutput, forewarn }: VerifySettings = {},
): Promise<Check[]> {
  const context = contextOf(study, signal);
  const hasScene =
    study.scenes !== undefined || SCENE_SETTINGS.some((name) => study[name] !== undefined);
  const sweep = sweepIn(hasScene ? study : { ...study, precision: study.precision ?? PRECISIONS });
  const pictures = checkedPictures(
    hasScene ? scenesOf(study).flatMap((scene) => sweepOf(scene, study)) : AWKWARD_SCENES,
    sweep,
  );
  const entrants = await describeEntrants(
    sourcesOf(study.strategies ?? [...LADDER.keys()]),
    study,
    context,
  );

  const answers = new Map<string, Answer>();
  const answerTo = (identity: Identity): Answer => {
    const key = `${pictureKey(identity)} ${identity.ranPrecision}`;
    if (!answers.has(key))
      answers.set(key, new Answer(gridOf(identity, identity.ranPrecision), signal));
    return answers.get(key)!;
  };
  const trials = pictures.flatMap((picture) => trialsOn(picture, entrants, sweep));
  for (const { identity } of trials)
    if (hasScene && isTooDeep(answerTo(identity).grid)) forewarn?.(identity);

  const checks: Check[] = [];
  for (const own of groupBy(trials, ({ identity }) => variantKey(identity))) {
    checks.push(
      ...(await checkAll(own, answerTo, {
        ...context,
        showsOutput: showsOutput && 'file' in own[0].entrant.source,
      })),
    );
  }
  return checks;
}
