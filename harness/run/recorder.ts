// Keeps the results whole and in the plan's order, in memory and on disk, as the run goes on.
import { max } from 'd3-array';
import { uniqueBy } from '../../system/lists.js';
import { referenceCounts } from '../check/reference-counts.js';
import type { Plan, PlannedPicture } from '../plan/plan.js';
import type { MainWidths } from '../plan/sizes.js';
import { recordOf } from '../plan/records.js';
import { caseKey, isFinished, isTimed, markWrongOnes } from '../results/cases.js';
import { describeEnvironment } from '../results/environment.js';
import { writeResults } from '../results/file.js';
import { checkResumable } from '../results/folder.js';
import { type Case, FORMAT_VERSION, type Results } from '../results/schema.js';
import { packThumbnail } from '../results/thumbnail.js';
import { gridOf } from '../scenes/axes.js';
import { pictureKey, type Scene, shrunkTo } from '../scenes/scenes.js';
import { baselineIn, speedupOver } from '../statistics/speedups.js';

const THUMBNAIL_SIDE = 400;
const THUMBNAIL_STEPS = 5e8;
const SAVE_EVERY_MS = 3000;

export function mainWidthsIn({ scenes }: Results): MainWidths {
  return new Map(scenes.flatMap(({ name, mainWidth }) => (mainWidth ? [[name, mainWidth]] : [])));
}

/** The results before any case has run, or those of an earlier run of the plan that is to be finished. */
export function startResults(plan: Plan, earlier?: Results): Results {
  const results: Results = {
    formatVersion: FORMAT_VERSION,
    startedAt: new Date().toISOString(),
    command: plan.command,
    ...plan.looks,
    environment: describeEnvironment(),
    baseline: plan.baseline,
    against: plan.against,
    seed: plan.seed,
    settings: plan.settings,
    plannedCases: plan.pictures.flatMap(({ cases }) => cases).length,
    resumed: false,
    cases: [],
    strategies: plan.strategies.map(recordOf),
    scenes: [],
  };
  if (!earlier) return results;
  checkResumable(earlier, results);
  const cases = earlier.cases.filter(isFinished);
  const splitsAPicture = plan
    .picturesWith(mainWidthsIn(earlier))
    .some(({ picture, cases: planned }) => {
      const done = cases.filter((c) => pictureKey(c) === pictureKey(picture));
      return done.some(isTimed) && done.length < planned.length;
    });
  return {
    ...earlier,
    ...plan.looks,
    cases,
    resumed: earlier.resumed || splitsAPicture,
  };
}

export class Recorder {
  /** By their keys, with a place for each case of the plan. */
  #cases = new Map<string, Case | undefined>();
  #pictures: readonly PlannedPicture[] = [];
  #lastRound: number;
  #savedAt = 0;

  constructor(
    private readonly plan: Plan,
    private readonly results: Results,
    private readonly folder?: string,
  ) {
    this.#layOut();
    this.#lastRound = max(results.cases.filter(isTimed), (c) => c.pairing?.rounds.at(-1)) ?? 0;
  }

  /** Gives each planned case its place, at the sizes that the results have settled on. */
  #layOut(): void {
    const { plan, results } = this;
    const known = new Map(results.cases.map((c) => [caseKey(c), c]));
    this.#pictures = plan.picturesWith(mainWidthsIn(results));
    const keys = this.#pictures.flatMap(({ cases }) => cases.map((c) => caseKey(c.identity)));
    this.#cases = new Map(keys.map((key) => [key, known.get(key)]));
    results.plannedCases = keys.length;
    this.put([]);
  }

  /** With only the cases that have no record yet. The main pictures come first, if any may be given up. */
  picturesLeft(): PlannedPicture[] {
    const rankOf = ({ isMain }: PlannedPicture): number => Number(isMain && this.plan.mayGiveUp);
    return this.#pictures
      .map((planned) => ({
        ...planned,
        cases: planned.cases.filter(({ identity }) => !this.#cases.get(caseKey(identity))),
      }))
      .filter(({ cases }) => cases.length > 0)
      .sort((a, b) => rankOf(b) - rankOf(a));
  }

  /** A number that no other round of the run has, even if the run was resumed. */
  nextRound(): number {
    return ++this.#lastRound;
  }

  /** Adds cases of one picture, or replaces what was known of them. */
  put(cases: readonly Case[]): void {
    const { results } = this;
    for (const c of cases) this.#cases.set(caseKey(c), c);
    results.cases = [...this.#cases.values()].filter((c) => c !== undefined);
    markWrongOnes(results.cases);
    const onGpu = this.plan.strategies.filter((s) => s.onGpu).map(({ name }) => name);
    results.environment.gpu ??= cases.find((c) => c.label && onGpu.includes(c.strategy))?.label;

    for (const first of uniqueBy(cases.filter(isTimed), pictureKey)) {
      const key = pictureKey(first);
      const ofPicture = results.cases.filter(
        (c) => c.width === first.width && pictureKey(c) === key,
      );
      const baseline = baselineIn(ofPicture, results.baseline);
      for (const c of ofPicture.filter(isTimed)) {
        const speedup = baseline && speedupOver(baseline, c);
        c.speedup = speedup && { ratio: speedup.value, low: speedup.low, high: speedup.high };
      }
    }
  }

  async #thumbnail(scene: Scene): Promise<Results['scenes'][number]> {
    const own = this.plan.pictures.filter(({ picture }) => picture.name === scene.name);
    const maxIterations = max(own, ({ picture }) => picture.maxIterations) ?? 1;
    const side = Math.min(
      THUMBNAIL_SIDE,
      Math.max(100, Math.sqrt(THUMBNAIL_STEPS / maxIterations)),
    );
    const small = {
      ...shrunkTo(scene, side),
      maxIterations: Math.min(maxIterations, Math.round(THUMBNAIL_STEPS / side ** 2)),
    };
    const counts = await referenceCounts(gridOf(small, 'f64'), this.plan.context.signal);
    const picture = packThumbnail(counts, small.width);
    return { ...scene, maxIterations: small.maxIterations, picture };
  }

  async addScenes(moved: MainWidths): Promise<void> {
    const scenes: Results['scenes'] = [];
    for (const scene of this.plan.scenes)
      scenes.push({ ...(await this.#thumbnail(scene)), mainWidth: moved.get(scene.name) });
    this.results.scenes = scenes;
    this.#layOut();
  }

  save(): void {
    if (this.folder) writeResults(this.folder, this.results);
    this.#savedAt = performance.now();
  }

  saveNowAndThen(): void {
    if (performance.now() - this.#savedAt > SAVE_EVERY_MS) this.save();
  }
}
