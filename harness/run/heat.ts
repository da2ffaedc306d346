// A heat is all the cases on one picture. They share its reference, and take turns.
import type { Precision } from '../../strategies/contract.js';
import { Answer } from '../check/answer.js';
import { countDifferences } from '../check/counts.js';
import { Starter } from '../child/starter.js';
import { distinct } from '../results/cases.js';
import type { Case, Identity } from '../results/schema.js';
import { gridOf, nudged } from '../scenes/axes.js';
import type { Scene } from '../scenes/scenes.js';
import { type Answers, Contest } from './contest.js';
import type { Context } from './context.js';
import { LimitMeter } from './limit.js';
import type { Trial } from './plan.js';
import { type Rules, takeTurns } from './schedule.js';

export interface Heat {
  readonly picture: Scene;
  readonly trials: readonly Trial[];
  readonly rules: Rules;
  readonly comparesPrecisions: boolean;
}

export interface HeatObserver {
  turnBegins(identity: Identity, msLeft: number): void;
  finished(outcome: Case): void;
}

export async function runHeat(
  { picture, trials, rules, comparesPrecisions }: Heat,
  context: Context,
  observer: HeatObserver,
): Promise<void> {
  const answersIn = (precision: Precision): Answers => {
    const grid = gridOf(picture, precision);
    return {
      timed: new Answer(grid, context.signal),
      unseen: new Answer(nudged(grid, 1), context.signal),
    };
  };
  const answers = { f32: answersIn('f32'), f64: answersIn('f64') };
  const meter = new LimitMeter();
  const starter = new Starter();
  const precisions = distinct(
    trials.filter(({ entrant }) => !entrant.offCpu),
    ({ identity }) => identity.ranPrecision,
  );
  const contests = trials.map(
    (trial) =>
      new Contest(trial, answers[trial.identity.ranPrecision], rules, {
        ...context,
        starter,
      }),
  );

  await takeTurns(contests, rules, {
    roundBegins: () => precisions.forEach((precision) => meter.read(precision)),
    turnBegins: ({ trial }, msLeft) => observer.turnBegins(trial.identity, msLeft),
    async finished(contest) {
      const outcome = await contest.outcome();
      if (outcome.status === 'ok') {
        outcome.coreLimit = meter.limit(outcome.ranPrecision);
        if (comparesPrecisions && outcome.ranPrecision === 'f32') {
          outcome.pixelsOffF64 = countDifferences(
            await answers.f32.timed.counts(),
            await answers.f64.timed.counts(),
          );
        }
      }
      observer.finished(outcome);
    },
  }).finally(() => starter.close());
}
