// Searches for the simplest mistaken kernel that gives the counts. Candidates are tried on a sample
// of the pixels, and one that fits must then account for every pixel of the picture. Pixels that
// refute it join the sample. So no cause is named that the counts do not bear out.
import type { Grid } from '../../strategies/contract.js';
import { UNWRITTEN } from './counts.js';
import { fitCounting, fitRadius } from './fit.js';
import {
  type Arithmetic,
  arithmeticCauses,
  type Counting,
  countingCauses,
  escapeStep,
  type Layout,
  LAYOUTS,
  reported,
} from './mistakes.js';
import { couldCount, isSmallShare } from './rounding.js';

const OFFSETS = [0, -1, 1];
const ATTEMPTS = 12;
const SAMPLE_STEPS = 2e7;
const NOISE =
  'rounding noise, as from fast-math or fused multiply-add; --approximate NAME has it timed all the same';

interface Model {
  readonly layout: Layout;
  readonly how: Arithmetic;
  readonly counting: Counting;
  /** Whether some counts are only within rounding of the model's. */
  readonly noisy: boolean;
  readonly causes: readonly string[];
}

/** `count` pixels spread over the picture by the golden ratio, which falls in with no row or column. */
function spread(pixels: number, count: number): number[] {
  if (pixels <= count) return Array.from({ length: pixels }, (_, p) => p);
  return Array.from({ length: count }, (_, k) =>
    Math.floor(((k * 0.6180339887498949) % 1) * pixels),
  );
}

class Search {
  readonly #sample: number[];
  readonly #steps = new Map<string, number[]>();

  constructor(
    private readonly grid: Grid,
    private readonly actual: Uint32Array,
  ) {
    this.#sample = spread(
      actual.length,
      Math.max(200, Math.min(2000, Math.floor(SAMPLE_STEPS / grid.maxIterations))),
    );
  }

  #countOf(pixel: number, layout: Layout): number {
    const { length: width } = this.grid.re;
    return this.actual[
      layout.place(pixel % width, Math.floor(pixel / width), width, this.grid.im.length)
    ];
  }

  #sampleSteps(how: Arithmetic): number[] {
    const key = JSON.stringify(how);
    const steps = this.#steps.get(key) ?? [];
    while (steps.length < this.#sample.length)
      steps.push(escapeStep(this.grid, this.#sample[steps.length], how));
    this.#steps.set(key, steps);
    return steps;
  }

  *#arithmetics(layout: Layout, offset: number): Generator<Arithmetic> {
    const { grid } = this;
    const escapes = this.#sample.map(
      (pixel) => [pixel, this.#countOf(pixel, layout) - offset] as const,
    );
    for (const radius of new Set([grid.radius, fitRadius(grid, escapes) ?? grid.radius])) {
      for (const precision of new Set([
        grid.precision,
        grid.precision === 'f64' ? 'f32' : 'f64',
      ] as const)) {
        for (const inclusive of [false, true]) {
          for (const stepsFirst of grid.julia ? [false, true] : [false])
            yield { precision, radius, inclusive, stepsFirst };
        }
      }
    }
  }

  /** Whether rounding could turn the model's count of this pixel into the kernel's. */
  #isNoise(
    pixel: number,
    count: number,
    { how, counting }: Pick<Model, 'how' | 'counting'>,
  ): boolean {
    const maxIterations = Math.min(counting.tests, this.grid.maxIterations + 1);
    const grid = { ...this.grid, precision: how.precision, radius: how.radius, maxIterations };
    if (count === counting.bounded && couldCount(grid, pixel, maxIterations)) return true;
    return (
      count - counting.offset < maxIterations && couldCount(grid, pixel, count - counting.offset)
    );
  }

  *#modelsThatFit(layout: Layout, offset: number): Generator<Model> {
    for (const how of this.#arithmetics(layout, offset)) {
      const seen = this.#sampleSteps(how)
        .map((step, k) => ({
          step,
          pixel: this.#sample[k],
          count: this.#countOf(this.#sample[k], layout),
        }))
        .filter(({ count }) => count !== UNWRITTEN)
        .sort((a, b) => a.step - b.step);
      if (seen.length === 0) return;
      for (const counting of fitCounting(seen, offset, this.grid.maxIterations)) {
        const misfits = seen.filter(({ step, count }) => reported(step, counting) !== count);
        if (misfits.length > seen.length / 2) continue;
        if (!misfits.every(({ pixel, count }) => this.#isNoise(pixel, count, { how, counting })))
          continue;
        const causes = [
          ...layout.causes,
          ...countingCauses(counting, this.grid.maxIterations),
          ...arithmeticCauses(how, this.grid),
        ];
        yield { layout, how, counting, noisy: misfits.length > 0, causes };
      }
    }
  }

  /** Some pixels of the whole picture that the model does not account for. */
  #refute(model: Model): number[] {
    const refuting: number[] = [];
    const { length } = this.actual;
    const stride = length % 7919 === 0 ? 1 : 7919; // a prime, so that every pixel comes once
    let noise = 0;
    for (
      let k = 0, pixel = 0;
      k < length && refuting.length < 30;
      k++, pixel = (pixel + stride) % length
    ) {
      const count = this.#countOf(pixel, model.layout);
      if (
        count === UNWRITTEN ||
        count === reported(escapeStep(this.grid, pixel, model.how), model.counting)
      )
        continue;
      if (!model.noisy || !isSmallShare(++noise, length) || !this.#isNoise(pixel, count, model))
        refuting.push(pixel);
    }
    return refuting;
  }

  run(): readonly string[] | undefined {
    // Noise is the weaker explanation, so it gives way to an exact one with one cause more.
    const cost = ({ causes, noisy }: Model): number => causes.length + (noisy ? 1.5 : 0);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const models = LAYOUTS.flatMap((layout) =>
        OFFSETS.flatMap((offset) => [...this.#modelsThatFit(layout, offset)]),
      );
      const simplest = models.sort((a, b) => cost(a) - cost(b)).at(0);
      if (!simplest) return undefined;
      const refuting = this.#refute(simplest);
      if (refuting.length === 0)
        return simplest.noisy ? [...simplest.causes, NOISE] : simplest.causes;
      this.#sample.push(...refuting);
    }
    return undefined;
  }
}

/** The causes that together give every written count, or nothing if no usual ones do. */
export function explain(grid: Grid, actual: Uint32Array): readonly string[] | undefined {
  return new Search(grid, actual).run();
}
