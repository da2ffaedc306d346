// A whole run: every heat in turn, with the results saved after each case.
import { InputError } from '../../strategies/system/errors.js';
import { referenceCounts } from '../check/answer.js';
import { caseKey, groupBy, isTimed } from '../results/cases.js';
import { commandLine } from '../results/command.js';
import { describeEnvironment } from '../results/environment.js';
import { writeResults } from '../results/file.js';
import { checkResumable } from '../results/folder.js';
import { type Case, FORMAT_VERSION, type Identity, type Results } from '../results/schema.js';
import { packThumbnail } from '../results/thumbnail.js';
import { gridOf, isTooDeep } from '../scenes/axes.js';
import { pictureKey, type Scene, shrunkTo } from '../scenes/scenes.js';
import type { Study } from '../settings/catalogue.js';
import { baselineIn, speedupOver } from '../statistics/speedups.js';
import { type Context, contextOf } from './context.js';
import { recordOf } from './entrants.js';
import { type Heat, runHeat } from './heat.js';
import { smallerTimeOut, whyHopeless } from './plan.js';
import { type Programme, programmeOf } from './programme.js';

const THUMBNAIL_SIDE = 400;
const THUMBNAIL_STEPS = 5e8;

export interface Observer {
  /** Something that is known before any work, and that the user should hear at once. */
  forewarn?(identity: Identity, problem: 'too-deep' | { hopeless: string }): void;
  turnBegins?(identity: Identity, msLeft: number): void;
  finished?(outcome: Case): void;
}

/** A run that has been checked and planned. Nothing has been timed, or written. */
export class Bench {
  private constructor(
    private readonly programme: Programme,
    private readonly context: Context,
    /** Always whole, and as far as the run has come. */
    readonly results: Results,
  ) {}

  static async plan(
    study: Study,
    {
      command = commandLine('bench', study),
      signal,
    }: { command?: string; signal?: AbortSignal } = {},
  ): Promise<Bench> {
    if (study.resume && study.overwrite)
      throw new InputError('Give --resume or --overwrite, not both.');
    if (study.resume && study.out === undefined)
      throw new InputError('--resume needs --out, with the folder of the run to finish.');
    const context = contextOf(study, signal);
    const programme = await programmeOf(study, context);
    const { baseline, seed, settings, heats, entrants } = programme;
    return new Bench(programme, context, {
      formatVersion: FORMAT_VERSION,
      startedAt: new Date().toISOString(),
      command,
      environment: describeEnvironment(),
      baseline,
      seed,
      settings,
      plannedCases: heats.flatMap(({ trials }) => trials).length,
      resumed: false,
      cases: [],
      strategies: entrants.map(recordOf),
      scenes: [],
    });
  }

  /** Takes over the finished cases of an earlier run of the same study. */
  resume(earlier: Results): void {
    checkResumable(earlier, this.results);
    const splitsAHeat = groupBy(earlier.cases, pictureKey).some((done) =>
      this.programme.heats.some(
        ({ picture, trials }) =>
          pictureKey(picture) === pictureKey(done[0]) && trials.length > done.length,
      ),
    );
    Object.assign(this.results, earlier, { resumed: earlier.resumed || splitsAHeat });
  }

  async #thumbnail(scene: Scene): Promise<Results['scenes'][number]> {
    const maxIterations = Math.max(
      ...this.programme.heats
        .filter((h) => h.picture.name === scene.name)
        .map((h) => h.picture.maxIterations),
      1,
    );
    const side = Math.min(
      THUMBNAIL_SIDE,
      Math.max(100, Math.sqrt(THUMBNAIL_STEPS / maxIterations)),
    );
    const small = {
      ...shrunkTo(scene, side),
      maxIterations: Math.min(maxIterations, Math.round(THUMBNAIL_STEPS / side ** 2)),
    };
    const counts = await referenceCounts(gridOf(small, 'f64'), this.context.signal);
    return {
      ...scene,
      maxIterations: small.maxIterations,
      picture: packThumbnail(counts, small.width),
    };
  }

  #add(outcome: Case): void {
    const { results } = this;
    const order = new Map(
      this.programme.heats
        .flatMap(({ trials }) => trials)
        .map(({ identity }, k) => [caseKey(identity), k]),
    );
    results.cases = [...results.cases, outcome].sort(
      (a, b) => order.get(caseKey(a))! - order.get(caseKey(b))!,
    );
    const heat = results.cases.filter((c) => pictureKey(c) === pictureKey(outcome));
    const baseline = baselineIn(heat, results.baseline);
    for (const c of heat.filter(isTimed)) {
      const speedup = baseline && speedupOver(baseline, c);
      c.speedup = speedup && { ratio: speedup.value, low: speedup.low, high: speedup.high };
    }
    const { label } = outcome;
    if (label && this.programme.entrants.some((e) => e.name === outcome.strategy && e.onGpu))
      results.environment.gpu = label;
  }

  #left(heat: Heat): Heat {
    const done = new Set(this.results.cases.map(caseKey));
    return { ...heat, trials: heat.trials.filter(({ identity }) => !done.has(caseKey(identity))) };
  }

  /** Rejects if it is aborted, or cannot save. `results` then holds the cases that finished. */
  async run(folder: string | undefined, observer: Observer = {}): Promise<Results> {
    const { results, programme } = this;
    const save = (): void => void (folder && writeResults(folder, results));
    const finish = (outcome: Case): void => {
      this.#add(outcome);
      save();
      observer.finished?.(outcome);
    };

    save();
    for (const trial of programme.heats.flatMap((heat) => this.#left(heat).trials)) {
      const { identity } = trial;
      const reason = whyHopeless(trial);
      if (reason) {
        observer.forewarn?.(identity, { hopeless: reason });
        finish({ ...identity, status: 'skipped', reason });
      } else if (isTooDeep(gridOf(identity, identity.ranPrecision)))
        observer.forewarn?.(identity, 'too-deep');
    }
    if (results.scenes.length === 0)
      results.scenes = await Promise.all(programme.scenes.map((scene) => this.#thumbnail(scene)));

    for (const [k, heat] of programme.heats.entries()) {
      for (const { identity } of this.#left(heat).trials) {
        const slow = smallerTimeOut(identity, results.cases);
        if (slow)
          finish({
            ...identity,
            status: 'skipped',
            reason: `it timed out on less work, at ${slow.width}×${slow.height}`,
          });
      }
      const laterMs = programme.heats
        .slice(k + 1)
        .reduce((sum, later) => sum + this.#left(later).trials.length * later.rules.budgetMs, 0);
      await runHeat(this.#left(heat), this.context, {
        turnBegins: (identity, msLeft) => observer.turnBegins?.(identity, msLeft + laterMs),
        finished: finish,
      });
    }
    save();
    return results;
  }
}
