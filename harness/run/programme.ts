// Turns a study into the heats of a run. All of the user's input is checked here, before any work.
import { createHash, randomInt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { LADDER, USUAL_BASELINE } from '../../strategies/index.js';
import { VERSION } from '../../strategies/system/version.js';
import { withImports } from '../../strategies/user/imports.js';
import { caseKey } from '../results/cases.js';
import { atWidth, pictureKey, type Scene, viewKey } from '../scenes/scenes.js';
import type { Study } from '../settings/catalogue.js';
import { checkPicture, precisionsOf, scenesOf, sweepOf } from '../settings/pictures.js';
import { decompositionsOf, sourcesOf, threadsOf } from '../settings/strategies.js';
import { numberIn, textOf, wholeIn } from '../settings/values.js';
import type { Context } from './context.js';
import { describeEntrants, type Entrant, findEntrant } from './entrants.js';
import type { Heat } from './heat.js';
import { type Sweep, trialsOn } from './plan.js';
import { seededRandom } from './schedule.js';

/** The time is shared among the cases, so a run takes no longer as strategies are added. */
const PACE = {
  usual: { scales: [0.25, 0.5, 1, 2], totalMs: 48_000, mostMs: 6000, leastRounds: 3 },
  quick: { scales: [0.1, 0.2], totalMs: 5000, mostMs: 1000, leastRounds: 2 },
};

export interface Programme {
  readonly scenes: readonly Scene[];
  readonly entrants: readonly Entrant[];
  readonly heats: readonly Heat[];
  readonly baseline: string;
  readonly seed: number;
  readonly settings: Record<string, string>;
}

export function sweepIn(study: Study): Sweep {
  return {
    precisions: precisionsOf(study),
    threads: threadsOf(study),
    decompositions: decompositionsOf(study),
  };
}

export function checkedPictures(pictures: readonly Scene[], { precisions }: Sweep): Scene[] {
  for (const picture of pictures)
    for (const precision of precisions) checkPicture(picture, precision);
  return [...new Map(pictures.map((picture) => [pictureKey(picture), picture])).values()];
}

/** Given no sizes, a run sweeps them, unless it sweeps something else. */
function picturesOf(
  study: Study,
  scenes: readonly Scene[],
  sweep: Sweep,
  scales: readonly number[],
): Scene[] {
  const pictures = scenes.flatMap((scene) => sweepOf(scene, study));
  if (study.sizes !== undefined) return pictures;
  const sweepsElse = [pictures, sweep.precisions, sweep.threads, sweep.decompositions].some(
    (list) => list && list.length > 1,
  );
  const used = sweepsElse ? [Math.min(1, Math.max(...scales))] : scales;
  return pictures.flatMap((picture) =>
    used.map((scale) => atWidth(picture, Math.ceil(picture.width * scale))),
  );
}

function fingerprint(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

export async function programmeOf(study: Study, context: Context): Promise<Programme> {
  const pace = study.quick ? PACE.quick : PACE.usual;
  const sweep = sweepIn(study);
  const scenes = scenesOf(study);
  const pictures = checkedPictures(picturesOf(study, scenes, sweep, pace.scales), sweep);
  const seed =
    study.seed === undefined ? randomInt(2 ** 32) : wholeIn('seed', study.seed, 0, 2 ** 32 - 1);
  const rounds = study.rounds === undefined ? undefined : wholeIn('rounds', study.rounds, 2, 1000);
  const budgetMs =
    study.budget === undefined ? undefined : 1000 * numberIn('budget', study.budget, 0.01, 1e5);

  const entrants = await describeEntrants(
    sourcesOf(study.strategies ?? [...LADDER.keys()]),
    study,
    context,
  );
  const usualBaseline = entrants.find(({ name }) => name === USUAL_BASELINE) ?? entrants[0];
  const baseline = (
    study.baseline === undefined
      ? usualBaseline
      : findEntrant('baseline', textOf(study.baseline), entrants)
  ).name;

  // The picture at a scene's own size makes the main table, and gets the larger share of the time.
  const isOwnSize = (p: Scene): boolean =>
    scenes.some(
      (s) => viewKey(s.view) === viewKey(p.view) && s.width === p.width && s.height === p.height,
    );
  const weighed = pictures.map((picture) => ({
    picture,
    trials: trialsOn(picture, entrants, sweep),
    weight: isOwnSize(picture) ? 2 : 1,
  }));
  const totalWeight = weighed.reduce((sum, { trials, weight }) => sum + trials.length * weight, 0);
  const random = seededRandom(seed);
  const heats = weighed.map(({ picture, trials, weight }) => ({
    picture,
    trials,
    rules: {
      budgetMs: budgetMs ?? Math.min(pace.mostMs, (pace.totalMs * weight) / totalWeight),
      leastRounds: pace.leastRounds,
      rounds,
      random,
    },
    comparesPrecisions: sweep.precisions.length > 1,
  }));

  const { cflags, python, kernel } = context.tools;
  const settings = {
    'version of mandelbench': fingerprint(VERSION),
    'strategies or their files': fingerprint(
      entrants.map((e) => [
        e.name,
        !!e.approximate,
        'file' in e.source &&
          withImports(e.source.file).map((file) => readFileSync(file, 'base64')),
      ]),
    ),
    'scenes, sizes or sweeps': fingerprint(
      heats.flatMap(({ trials }) => trials.map(({ identity }) => caseKey(identity))),
    ),
    baseline: fingerprint(baseline),
    'time budget or limit': fingerprint([!!study.quick, budgetMs, rounds, context.timeLimitMs]),
    'compiler flags, interpreter or kernel': fingerprint([
      cflags,
      python,
      kernel,
      process.env.MANDELBENCH_TARGET,
    ]),
  };
  return { scenes, entrants, heats, baseline, seed, settings };
}
