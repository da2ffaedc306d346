// What to say of a kernel that no model makes right. It is called wrong only if it is known to be.
import { cross, greatest, mode } from 'd3-array';
import { type Comparison, holds } from '../check/comparison.js';
import { diagnose } from '../check/diagnosis.js';
import { type Drawing, NOTHING, valuesIn, valuesOf } from '../check/drawing.js';
import { type Layout, type Model, modelGrid } from '../check/model.js';
import { stepsOn } from '../check/quick-steps.js';
import { MISTAKEN_STEPS, stepsUnder } from '../check/recurrences.js';
import { Refusal } from '../check/refusal.js';
import { isShuffled, MISPLACED } from '../check/shortcuts.js';
import { Fault } from '../process/strategy-process.js';
import { agreement, LAYOUTS } from './fit-geometry.js';
import { compared } from './fit-model.js';
import type { Lesson } from './learn.js';
import type { Subject } from './subject.js';

const OTHER_CHECKS =
  'To compare it with a plain version of your own, add --reference NAME. To time it without a check, add --unchecked NAME';

/** Whether the pixels that are bounded are those that hold one value, whatever the others hold. */
function drawsTheSet({ sent, pixels }: Drawing, model: Model): boolean {
  const grid = modelGrid(sent, model, model.limit ?? sent.maxIterations);
  const [steps, values] = [stepsOn(grid), Array.from(valuesOf(pixels, grid, model))];
  const inside = mode(values.filter((_, p) => steps[p] === grid.maxIterations));
  const strays = steps.filter(
    (step, p) => step > 4 && (step === grid.maxIterations) !== (values[p] === inside),
  );
  return strays.length < steps.length / 400;
}

/**
 * Whether a few pixels are wrong in the middle of areas with one count, which must be a mistake. A different
 * escape test would change many pixels, and rounding would change pixels at the edges of such areas.
 */
function isBlemished({ differing, steps }: Comparison): boolean {
  const isFlat = (p: number): boolean => [-2, -1, 1, 2].every((by) => steps[p + by] === steps[p]);
  return (
    differing.length < steps.length / 200 && differing.filter(isFlat).length > differing.length / 2
  );
}

/** A wrong picture says little of its own layout, so the usual ones are all tried. */
function usualLayouts(model: Model, { reach }: Subject): readonly Layout[] {
  return reach.view && !reach.points
    ? LAYOUTS.filter(
        ({ axes: { re, im, swapsSides } }) =>
          re.isRising && !swapsSides && re.placement === im.placement,
      )
    : [{ axes: model.axes, isTransposed: model.isTransposed }];
}

function causeIn(probe: Drawing, model: Model, subject: Subject): string | undefined {
  const written = subject.numbers
    .filter((n) => n > 2)
    .flatMap((n) => [Math.sqrt(n), n])
    .filter(Number.isInteger);
  const radii =
    typeof model.radius === 'number'
      ? [...new Set([2, ...written])].slice(0, 6)
      : (['given', 'squared'] as const);
  const geometries = cross(
    usualLayouts(model, subject),
    radii as readonly Model['radius'][],
    (layout, radius) => ({ ...layout, precision: 'f64' as const, radius }),
  );
  const tried = MISTAKEN_STEPS.flatMap(({ cause, step }) =>
    geometries.map((one) => ({
      cause,
      score: agreement(probe, one, (grid) => stepsUnder(step, grid)),
    })),
  );
  const best = greatest(tried, ({ score }) => score)!;
  // A smooth picture never reaches full agreement, because its shades do not depend on the steps alone. So we
  // also accept a mistaken formula that agrees much better than the right one does.
  if (best.score > Math.min(0.95, Math.max(0.55, 2 * agreement(probe, model)))) return best.cause;
  const limit = model.limit ?? probe.sent.maxIterations;
  const isMoved = geometries.some((one) =>
    isShuffled(stepsOn(modelGrid(probe.sent, one, limit)), valuesIn(probe.pixels)),
  );
  return isMoved ? MISPLACED : undefined;
}

export function refusalOf(
  { model, probes, isLikeTheSet }: Lesson,
  subject: Subject,
): Refusal | Fault {
  const [first] = probes;
  const comparisons = probes.map((probe) => compared(probe, model));
  const failed = comparisons.find((one) => !holds(one)) ?? comparisons[0];
  const values = Array.from(valuesIn(first.pixels));
  if (values.every((value) => value === NOTHING))
    return Refusal.unlikeTheSet('it gives no numbers, so its output cannot be checked');

  const { causes, ...evidence } = diagnose(failed);
  const wrong = (own: string[]): Refusal => {
    const { re, im } = failed.drawing.sent;
    const where = ` on a probe of ${re.length}×${im.length}, under the conventions that fit it best`;
    return Refusal.ofPixels(
      failed.differing.length,
      failed.steps.length,
      { ...evidence, causes: own },
      where,
    );
  };
  const cause = agreement(first, model) < 0.9 ? causeIn(first, model, subject) : undefined;
  if (cause) return wrong([cause]);
  if (values.every((value) => value === values[0]))
    return subject.isOurCall
      ? new Fault(
          'failed',
          `every pixel holds ${values[0]}, so we may not have understood its arguments`,
        )
      : wrong([`every pixel holds ${values[0]}`]);
  if (isLikeTheSet && (causes.length > 0 || isBlemished(failed))) return wrong(causes);
  if (drawsTheSet(first, model))
    return Refusal.skipped(
      `its bounded pixels are right, but its other values cannot be checked, as we cannot match them to counts. Either it has another escape test than |z| > R, or there is a mistake in its test. ${OTHER_CHECKS}`,
    );
  if (model.axes?.bounds && subject.reach.isWholeProgram)
    return new Fault(
      'failed',
      `its picture matches no part of the set that we tried. If it is zoomed in, give its bounds with --re and --im. We also cannot match a picture that has a frame or averaged pixels, or that is of another fractal. ${OTHER_CHECKS}`,
    );
  if (model.axes?.bounds)
    return Refusal[isLikeTheSet ? 'skipped' : 'unlikeTheSet'](
      `its view is written into the code, and no view was found under which it is right: name it with --re and --im, or make the bounds arguments. ${OTHER_CHECKS}`,
    );
  return isLikeTheSet
    ? wrong([])
    : new Fault(
        'failed',
        `it draws nothing like the set. If it is another fractal, that is no fault. ${OTHER_CHECKS}`,
      );
}
