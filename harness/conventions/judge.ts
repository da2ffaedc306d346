// Checks every pixel of a kernel's output under its own conventions.
import { cross, least, range } from 'd3-array';
import type { Grid } from '../../strategies/contract.js';
import type { Judge, Output, Verdict } from '../check/answer.js';
import { UNWRITTEN } from '../check/counts.js';
import { diagnose } from '../check/diagnosis.js';
import { escapeStep } from '../check/mistakes.js';
import { couldCount, isSmallShare, lacksHighCounts, UNIT } from '../check/rounding.js';
import { wrapIn } from '../check/shortcuts.js';
import type { Diagnosis } from '../results/schema.js';
import { STEPPINGS } from './axes.js';
import { type Conventions, modelGrid, sentGrid, valuesOf } from './conventions.js';
import { gives, interiorOf, stepsGiving, valueAt } from './counting.js';
import type { Probe } from './fit-geometry.js';

export type Reference = (grid: Grid) => Promise<Uint32Array> | Uint32Array;

/** A kernel's values beside the steps of the reference. */
class Comparison {
  readonly limit: number;
  readonly grid: Grid;
  readonly values: Float64Array;

  constructor(
    readonly probe: Probe,
    readonly conventions: Conventions,
    values?: Float64Array,
  ) {
    this.limit = conventions.limit ?? probe.sent.maxIterations;
    this.grid = modelGrid(
      probe.sent,
      conventions,
      Math.max(0, this.limit + conventions.counting.extraTests),
    );
    this.values = values ?? valuesOf(probe.codes, this.grid, conventions.layout);
  }

  fits(
    p: number,
    step = escapeStep(this.grid, p, { ...this.grid, inclusive: false, stepsFirst: false }),
  ): boolean {
    return gives(step, this.values[p], this.conventions.counting, this.limit);
  }

  /** Whether rounding could have given the pixel its value. Making a sample costs a few roundings of a bound. */
  isRounding(p: number): boolean {
    const {
      grid,
      limit,
      conventions: { counting, layout },
    } = this;
    const { re, im, maxIterations } = grid;
    const axisError = layout
      ? 3 * UNIT[grid.precision] * Math.max(...[re[0], re.at(-1)!, im[0], im.at(-1)!].map(Math.abs))
      : 0;
    const [from, to] = stepsGiving(this.values[p], counting, limit);
    return (
      (this.values[p] === interiorOf(counting, limit) &&
        couldCount(grid, p, maxIterations, maxIterations, axisError)) ||
      (from <= Math.min(to, maxIterations - 1) &&
        couldCount(grid, p, from, Math.min(to, maxIterations - 1), axisError))
    );
  }

  /** The output as our counts, so that the check and the diagnosis of those apply. */
  asCounts(steps: Uint32Array, differing: readonly number[]): Uint32Array {
    const { counting } = this.conventions;
    const counts = Uint32Array.from(steps);
    for (const p of differing) {
      const [from, to] = stepsGiving(this.values[p], counting, this.limit);
      const isInterior = this.values[p] === interiorOf(counting, this.limit);
      counts[p] = isInterior
        ? this.grid.maxIterations
        : from <= to
          ? Math.max(from, Math.min(to, 1))
          : 0;
    }
    return counts;
  }

  /** A buffer starts at 0, so a row or a column that is wrong, and all 0, was never written. */
  markUnwritten(counts: Uint32Array, differing: readonly number[]): Uint32Array {
    const [width, height] = [this.grid.re.length, this.grid.im.length];
    const mark = (line: number[]): void => {
      if (line.length > 1 && line.every((p) => this.values[p] === 0))
        for (const p of line) counts[p] = UNWRITTEN;
    };
    for (const j of new Set(differing.map((p) => Math.floor(p / width))))
      mark(range(j * width, (j + 1) * width));
    for (const i of new Set(differing.map((p) => p % width))) mark(range(i, width * height, width));
    return counts;
  }

  diagnose(steps: Uint32Array, differing: readonly number[]): Diagnosis {
    const {
      grid,
      limit,
      values,
      conventions: { counting },
    } = this;
    const found = diagnose(
      grid,
      steps,
      this.markUnwritten(this.asCounts(steps, differing), differing),
    );
    const wrap = wrapIn(
      Float64Array.from(steps, (step) => valueAt(step, counting, limit)),
      values,
    );
    const whole = (value: number): number => (Number.isFinite(value) ? Math.round(value) : 0);
    return {
      ...found,
      causes: wrap
        ? [wrap]
        : found.causes.map((cause) =>
            cause.replace(`of ${grid.maxIterations} iterations`, `of ${limit} iterations`),
          ),
      examples: found.examples.map((example) => ({
        ...example,
        expected: whole(valueAt(example.expected, counting, limit)),
        actual:
          example.actual === null
            ? null
            : whole(values[example.row * grid.re.length + example.column]),
      })),
    };
  }
}

/** What small probes may not have shown: how it rounds its axes and, if it has a view of its own, its orbits. */
export function variationsOf(conventions: Conventions): Conventions[] {
  const { layout, counting, limit } = conventions;
  if (!layout) return [conventions];
  const precisions = layout.bounds ? (['f64', 'f32'] as const) : [conventions.precision];
  const extras = layout.bounds && limit ? [0, 1, -1, 2] : [counting.extraTests];
  const layouts = cross(STEPPINGS, STEPPINGS, (re, im) => ({
    ...layout,
    re: { ...layout.re, stepping: re },
    im: { ...layout.im, stepping: im },
  })).filter(({ re, im }) => re.stepping.rounding === im.stepping.rounding);
  return [
    conventions,
    ...extras.map((extraTests) => ({ ...conventions, counting: { ...counting, extraTests } })),
    ...cross(precisions, layouts, (precision, own) => ({ ...conventions, precision, layout: own })),
  ];
}

const everyNth = <T>(items: readonly T[], most: number): T[] =>
  items.filter((_, k) => k % Math.ceil(items.length / most) === 0);

/** The verdict, and the conventions that it was reached under. */
export async function judgeUnder(
  conventions: Conventions,
  probe: Probe,
  reference: Reference,
  mayVary = true,
): Promise<Verdict & { conventions: Conventions }> {
  const comparison = new Comparison(probe, conventions);
  const { grid, values } = comparison;
  const steps = await reference(grid);
  const differing: number[] = [];
  for (let p = 0; p < steps.length; p++) if (!comparison.fits(p, steps[p])) differing.push(p);
  const verdict = { differingPixels: differing.length, conventions };
  const isRight =
    isSmallShare(differing.length, steps.length) &&
    differing.every((p) => comparison.isRounding(p)) &&
    (differing.length === 0 ||
      !lacksHighCounts(steps, comparison.asCounts(steps, differing), grid.maxIterations));
  if (isRight) return { ...verdict, isRight };

  if (mayVary) {
    const sample = everyNth(differing, 100);
    const misfits = (other: Conventions): number => {
      const varied = new Comparison(probe, other, values);
      return sample.filter((p) => !varied.fits(p)).length;
    };
    const best = least(variationsOf(conventions), misfits)!;
    const again = best !== conventions && (await judgeUnder(best, probe, reference, false));
    if (again && again.isRight) return again;
  }
  return { ...verdict, isRight, diagnosis: comparison.diagnose(steps, differing) };
}

/** The judge of one kernel on one grid. */
export class OwnAnswer implements Judge {
  readonly #verdicts = new Map<string, Verdict>();

  constructor(
    readonly grid: Grid,
    public conventions: Conventions,
    private readonly reference: Reference,
  ) {}

  async judge(output: Output): Promise<Verdict> {
    if (!this.#verdicts.has(output.digest)) {
      const probe = { sent: sentGrid(this.grid, this.conventions), codes: await output.counts() };
      const { conventions, ...verdict } = await judgeUnder(this.conventions, probe, this.reference);
      this.conventions = conventions;
      this.#verdicts.set(output.digest, verdict);
    }
    return this.#verdicts.get(output.digest)!;
  }
}
