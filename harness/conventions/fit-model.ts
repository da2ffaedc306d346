// From drawings to the model that fits them best. Nothing here runs a kernel.
import { cross, min, sort, sum } from 'd3-array';
import {
  compare,
  type Comparison,
  gridFor,
  holds,
  SHOWN_SHARE,
  shortLimitOf,
} from '../check/comparison.js';
import { BY_PALETTE, hasPalette } from '../check/counting.js';
import type { Drawing } from '../check/drawing.js';
import {
  bracketTests,
  fitCounting,
  limitsFor,
  misfitsOf,
  straysIn,
  tallyOf,
} from '../check/fit-counting.js';
import type { Geometry, Model } from '../check/model.js';
import { stepsOn } from '../check/quick-steps.js';
import { STEPPINGS } from '../check/sampling.js';

export function compared(drawing: Drawing, model: Model): Comparison {
  return compare(drawing, model, stepsOn(gridFor(drawing.sent, model)));
}

export function misfitsUnder(model: Model, drawings: readonly Drawing[]): number {
  return sum(drawings, (drawing) => compared(drawing, model).differing.length);
}

export function holdsOn(model: Model, drawings: readonly Drawing[]): boolean {
  return drawings.every((drawing) => holds(compared(drawing, model)));
}

/** Of those with the fewest misfits, the first. */
export function bestOf(models: Iterable<Model>, drawings: readonly Drawing[]): Model {
  let best = { model: undefined as Model | undefined, misfits: Infinity };
  for (const model of models) {
    const misfits = misfitsUnder(model, drawings);
    if (misfits < best.misfits) best = { model, misfits };
    if (misfits === 0) break;
  }
  return best.model!;
}

/** The same model, with each way of rounding the axes. With `mayDiffer`, each axis may have its own. */
export function withEachStepping(model: Model, mayDiffer: boolean): Model[] {
  const { axes } = model;
  if (!axes) return [model];
  return cross(STEPPINGS, STEPPINGS)
    .filter(([re, im]) => (mayDiffer ? re.rounding === im.rounding : re === im))
    .map(([re, im]) => ({
      ...model,
      axes: { ...axes, re: { ...axes.re, stepping: re }, im: { ...axes.im, stepping: im } },
    }));
}

export interface Clues {
  readonly numbers: readonly number[];
  readonly radii: readonly Geometry['radius'][];
  /** About the limit that is in its code, if it takes none. */
  readonly roughLimit?: number;
}

function limitsUnder(
  geometry: Geometry,
  drawings: readonly Drawing[],
  { roughLimit, numbers }: Clues,
  shownShare = 1,
): (number | undefined)[] {
  if (roughLimit === undefined) return [undefined];
  const longest = roughLimit + 32;
  return limitsFor(
    bracketTests(tallyOf(drawings, geometry, longest), longest),
    numbers,
    shownShare,
  );
}

/** The best of the ways of counting that we can name. */
function fitNamed(
  drawings: readonly Drawing[],
  geometries: readonly Geometry[],
  clues: Clues,
): { model: Model; misfits: number } {
  let best: { model: Model; misfits: number } | undefined;
  for (const geometry of geometries)
    for (const limit of limitsUnder(geometry, drawings, clues)) {
      const tally = tallyOf(drawings, geometry, limit);
      const counting = fitCounting(tally);
      const misfits = misfitsOf(tally, counting);
      if (!best || misfits < best.misfits)
        best = { model: { ...geometry, counting, limit }, misfits };
      if (misfits === 0) return best;
    }
  return best!;
}

/** The steps alone say little of a smooth picture's radius, so that is chosen again by the rule itself. */
function fitSmooth(
  drawings: readonly Drawing[],
  geometries: readonly Geometry[],
  clues: Clues,
): Model {
  const [limit] = limitsUnder(geometries[0], drawings, clues, SHOWN_SHARE);
  const smooth = (own: Geometry): Model => ({ ...own, counting: BY_PALETTE.smooth, limit });
  const first = drawings.slice(0, 1);
  // Large radii give nearly the same smooth counts, so one that stands in the code goes first.
  const written = sort(
    clues.radii,
    (r) => !clues.numbers.some((n) => n > 4 && (n === r || Math.sqrt(n) === r)),
  );
  const placed = bestOf(geometries.map(smooth), first);
  const { radius } = bestOf(
    written.map((own) => ({ ...placed, radius: own })),
    first,
  );
  const found = bestOf(
    geometries.map((own) => smooth({ ...own, radius })),
    drawings.slice(0, 2),
  );
  return { ...found, limit: limitsUnder(found, drawings, clues, SHOWN_SHARE)[0] };
}

/**
 * Fits a model to the drawings. We prefer a known way of counting, if it fits about as well as a palette
 * does. Otherwise the values are treated as colours, either plain or smooth.
 */
export function fitModel(
  drawings: readonly Drawing[],
  geometries: readonly Geometry[],
  clues: Clues,
): Model {
  // Under the right geometry, pixels with one step have one value, unless the picture is smooth.
  const allStrays = geometries.map((one) =>
    sum(drawings, (drawing) => straysIn(tallyOf([drawing], one, clues.roughLimit))),
  );
  const strays = min(allStrays)!;
  const geometry = geometries[allStrays.indexOf(strays)];
  const isRagged =
    strays > sum(drawings, ({ pixels }) => pixels.values.length / pixels.channels) / 5;
  const smooth = isRagged && fitSmooth(drawings, geometries, clues);
  if (smooth && misfitsUnder(smooth, drawings) < strays / 2) return smooth;

  const hopeful = isRagged
    ? [geometry]
    : geometries.filter((_, k) => allStrays[k] <= 1.5 * strays + 4);
  const { model: named, misfits } = fitNamed(drawings, hopeful, clues);
  const [limit] = limitsUnder(geometry, drawings, clues, SHOWN_SHARE);
  const colour = { ...geometry, counting: BY_PALETTE.colour, limit };
  // Pixels with several channels cannot be counts, although two colours can still mean in or out.
  if (drawings[0].pixels.channels > 1 && named.counting.shade.kind !== 'in-or-out') return colour;
  if (misfits <= 1.5 * strays || holdsOn({ ...named, unit: 2 ** -20 }, drawings)) return named;

  // Counts from a loop that is cut short would pass as colours. If the low values are plain counts, we check
  // the picture as counts, so that the short loop is reported.
  const shown = shortLimitOf(compared(drawings[0], colour)) ?? 0;
  const below = tallyOf([drawings[0]], geometry, limit).filter(({ step }) => step < shown - 1);
  return below.length > 0 && misfitsOf(below, fitCounting(below)) <= strays ? named : colour;
}

/**
 * The variations of a model that small probes may not tell apart, when the kernel's code fixes its view or
 * limit.
 */
export function variationsOf(model: Model, radii: Clues['radii']): Model[] {
  const { counting, limit } = model;
  const isInOrOut = counting.shade.kind === 'in-or-out';
  const extras = limit && !hasPalette(counting) ? [0, 1, -1, 2] : [counting.extraTests];
  return [
    model,
    ...cross(isInOrOut ? radii : [model.radius], extras, (radius, extraTests) => ({
      ...model,
      radius,
      counting: { ...counting, extraTests },
    })),
  ];
}
