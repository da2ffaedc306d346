// Compares every pixel that a kernel drew with what its model says the pixel should hold.
import type { Grid } from '../../strategies/contract.js';
import { hasPalette } from './counting.js';
import { type Drawing, valuesOf } from './drawing.js';
import { type Model, modelGrid } from './model.js';
import { FEW_PIXELS, isSmallShare } from './rounding.js';
import { colourRule, isUncertain, type Laid, namedRule, type Rule } from './rules.js';
import { smoothRule } from './smooth-rule.js';
import type { SentGrid } from '../../strategies/loaders/pixels.js';

export type Reference = (grid: Grid) => Promise<Uint32Array> | Uint32Array;

export interface Comparison extends Laid {
  readonly rule: Rule;
  /** The pixels that do not fit the rule, whether or not rounding explains them. */
  readonly differing: readonly number[];
}

/** A palette may give the top tenth of the counts the colour of the set. */
export const SHOWN_SHARE = 0.9;

/** The grid on which the reference must follow the kernel's orbits. */
export function gridFor(sent: SentGrid, model: Model): Grid {
  const tests = (model.limit ?? sent.maxIterations) + model.counting.extraTests;
  return modelGrid(sent, model, Math.max(0, tests));
}

/** `steps` are the reference's, on `gridFor` the drawing. */
export function compare(drawing: Drawing, model: Model, steps: Uint32Array): Comparison {
  const grid = gridFor(drawing.sent, model);
  const limit = model.limit ?? drawing.sent.maxIterations;
  const laid = {
    drawing,
    model,
    limit,
    grid,
    steps,
    values: valuesOf(drawing.pixels, grid, model),
  };
  const { kind } = model.counting.shade;
  const rule = (kind === 'colour' ? colourRule : kind === 'smooth' ? smoothRule : namedRule)(laid);
  const differing: number[] = [];
  for (let p = 0; p < steps.length; p++) if (!rule.fits(p)) differing.push(p);
  return { ...laid, rule, differing };
}

/**
 * Whether many pixels differ, and the kernel calls all of them bounded. Rounding would move counts both up
 * and down, so this points to a loop that is cut short or to a loose test for cycles.
 */
export function isOneSided({ differing, values, rule }: Comparison): boolean {
  return differing.length > 2 * FEW_PIXELS && differing.every((p) => values[p] === rule.interior);
}

export function holds(comparison: Comparison): boolean {
  const { steps, rule, model } = comparison;
  const differing = comparison.differing.filter((p) => steps[p] < (model.provedLimit ?? Infinity));
  return (
    isSmallShare(differing.length, steps.length) &&
    !isOneSided({ ...comparison, differing }) &&
    differing.every((p) => rule.isRounding(p))
  );
}

/**
 * A kernel that stops after 100 of 1,000 steps still passes the colour rule, since all longer orbits get the
 * colour of the set. This returns the limit that the picture really shows, if that is too low.
 */
export function shortLimitOf(comparison: Comparison): number | undefined {
  const { steps, values, rule, limit, model } = comparison;
  if (!hasPalette(model.counting)) return undefined;
  let longest = 0;
  for (let p = 0; p < steps.length; p++)
    if (
      steps[p] > longest &&
      steps[p] < limit &&
      values[p] !== rule.interior &&
      (rule.fits(p) || !isUncertain(comparison, p))
    )
      longest = steps[p];
  // A repeating palette may give a count the colour of the set by chance, so we need more than two such counts.
  const hidden = new Set(steps.filter((step) => step > longest && step < SHOWN_SHARE * limit - 2));
  return hidden.size > 2 && rule.interior !== undefined ? longest + 1 : undefined;
}
