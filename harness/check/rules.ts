// The rules by which a pixel is right. Each is read off the orbits that the model says were followed.
import { greatest, max } from 'd3-array';
import type { Grid } from '../../strategies/contract.js';
import { gives, interiorOf, stepsGiving, valueAt } from './counting.js';
import { type Drawing, spread } from './drawing.js';
import type { Model } from './model.js';
import { couldCount, UNIT } from './rounding.js';

/** A drawing beside the steps of the reference, both row by row of the model's grid. */
export interface Laid {
  readonly drawing: Drawing;
  readonly model: Model;
  readonly limit: number;
  readonly grid: Grid;
  readonly steps: Uint32Array;
  readonly values: ArrayLike<number>;
}

export interface Rule {
  /** The value of a bounded pixel. Nothing, if the picture has none to show it. */
  readonly interior?: number;
  fits(pixel: number): boolean;
  /** Whether rounding could have given a pixel that does not fit its value. */
  isRounding(pixel: number): boolean;
  /** What the pixel should hold, where the rule can say. */
  expected(pixel: number): number | undefined;
}

/** How far its samples may lie from the model's, and what one rounding may change. */
export function errorsOf({
  grid,
  model,
}: Pick<Laid, 'grid' | 'model'>): [axisError: number, unit: number] {
  const { re, im, precision } = grid;
  const unit = model.unit ?? UNIT[precision];
  const size = Math.max(1, ...[re[0], re.at(-1)!, im[0], im.at(-1)!].map(Math.abs));
  // No probe can show whether axes in f64 are accumulated, which costs a rounding for each sample.
  const accumulated = model.axes ? (re.length + im.length) * UNIT.f64 : 0;
  return [size * (accumulated + (model.axes || model.unit ? 3 * unit : 0)), unit];
}

/** The values are the counts, or in-or-out, under conventions that the model names. */
export function namedRule(laid: Laid): Rule {
  const { model, limit, grid, steps, values } = laid;
  const { counting } = model;
  const [interior, last, errors] = [
    interiorOf(counting, limit),
    grid.maxIterations,
    errorsOf(laid),
  ];
  // For a limit that is written into the code, we sometimes know the end of the loop only to within two
  // steps. In-or-out values do not reveal the radius, and a fixed view may have too few orbits that end near
  // the limit.
  const edge = model.limit && (counting.shade.kind === 'in-or-out' || model.axes?.bounds) ? 2 : 0;
  const seen = new Map<number, number>();
  return {
    interior,
    fits: (p) =>
      seen.get(steps[p]) === values[p] ||
      (gives(steps[p], values[p], counting, limit) && !!seen.set(steps[p], values[p])),
    isRounding(p) {
      const [from, to] = stepsGiving(values[p], counting, limit);
      const upTo = Math.min(to, last - 1 + edge);
      return (
        (values[p] === interior && couldCount(grid, p, last - edge, last, ...errors)) ||
        (from <= upTo &&
          couldCount({ ...grid, maxIterations: last + edge }, p, from, upTo, ...errors))
      );
    },
    expected: (p) => valueAt(steps[p], counting, limit),
  };
}

/** Whether rounding could give the pixel another step than the reference did. */
export function isUncertain(laid: Laid, p: number): boolean {
  const { grid, steps } = laid;
  const errors = errorsOf(laid);
  return (
    (steps[p] > 0 && couldCount(grid, p, 0, steps[p] - 1, ...errors)) ||
    couldCount(grid, p, steps[p] + 1, grid.maxIterations, ...errors)
  );
}

/** The commonest value among some of the pixels with each step. */
export function paletteOf(
  laid: Laid,
  isMeant: (step: number) => boolean = () => true,
): Map<number, number> {
  const { steps, values } = laid;
  const VOTERS = 15;
  const voters = new Map<number, number[]>();
  const enrol = (p: number): void => {
    const own = voters.get(steps[p]);
    if (!own) voters.set(steps[p], [p]);
    else if (own.length < VOTERS && !own.includes(p)) own.push(p);
  };
  // Spread out first, so that a wrong first row does not outvote the rest.
  for (const p of spread(steps.length, Math.min(steps.length - 1, 50_000))) enrol(p);
  for (let p = 0; p < steps.length; p++) enrol(p);
  const choose = (own: number[]): number => {
    if (own.every((p) => values[p] === values[own[0]])) return values[own[0]];
    const certain = own.filter((p) => !isUncertain(laid, p));
    const some = certain.length > 0 ? certain : own;
    return values[greatest(some, (p) => some.filter((q) => values[q] === values[p]).length)!];
  };
  return new Map(
    [...voters].filter(([step]) => isMeant(step)).map(([step, own]) => [step, choose(own)]),
  );
}

/** Pixels with one count have one value. */
export function colourRule(laid: Laid): Rule {
  const { steps, values, grid } = laid;
  const palette = paletteOf(laid);
  const table = new Float64Array(max(palette.keys())! + 1);
  for (const [step, value] of palette) table[step] = value;
  return {
    interior: palette.get(grid.maxIterations),
    fits: (p) => values[p] === table[steps[p]],
    isRounding: (p) => isUncertain(laid, p),
    expected: (p) => table[steps[p]],
  };
}
