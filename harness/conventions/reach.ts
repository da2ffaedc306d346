// Which pictures a kernel's signature can express.
import type { Grid } from '../../strategies/contract.js';
import { SHOWN_SHARE } from '../check/comparison.js';
import { hasPalette, interiorOf, valueAt } from '../check/counting.js';
import { needsInWords } from '../check/words.js';
import { gridOfProbe, INSIDE, OUTSIDE } from './probes.js';
import type { Reach } from './subject.js';
import { gridOf, nudged } from '../scenes/axes.js';
import type { Pair, Picture } from '../scenes/scenes.js';
import type { SceneFields } from '../settings/catalogue.js';
import { type Bounds, boundsOf, type Model } from '../check/model.js';

const isSame = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((n, k) => Math.abs(n - b[k]) < 1e-9);

const mirrored = ([low, high]: Pair): Pair => [-high, -low];

/** What is written into its code, as the flags that ask for the same. */
export function fixedIn({ shownLimit, limit = shownLimit, axes, julia }: Model): SceneFields {
  const { bounds, re } = axes ?? {};
  return {
    ...(limit !== undefined && { iterations: limit }),
    ...(bounds && {
      re: bounds.re,
      im: bounds.im,
      ...(re!.placement !== 'inclusive' && { halfOpen: true }),
    }),
    ...(julia && { julia }),
  };
}

export function viewAsBounds(picture: Picture): Bounds {
  return 're' in picture.view ? picture.view : boundsOf(gridOf(picture, 'f64'));
}

function showsItsView(picture: Picture, { axes, julia }: Model): boolean {
  const { view } = picture;
  const bounds = axes?.bounds;
  if (julia && !(view.julia && isSame(julia, view.julia))) return false;
  const { re, im } = viewAsBounds(picture);
  return (
    !bounds ||
    (isSame(bounds.re, re) && [bounds.im, mirrored(bounds.im)].some((own) => isSame(own, im)))
  );
}

export function workNotShown(shownLimit: number): string {
  return `pixels that need ${shownLimit} steps or more have the colour of the set, so we cannot check that it does the work beyond that. To time it at that limit, give --iterations ${shownLimit}`;
}

/** For a size that we chose. One that the user named is tried, and may come out wrong. */
export function whyUnsuited({ width, height }: Picture, { needs }: Model): string | undefined {
  const { square, multiple = 1 } = needs ?? {};
  const isUnsuited =
    (square && width !== height) || width % multiple !== 0 || height % multiple !== 0;
  const side = multiple * Math.round(width / multiple) || multiple;
  return isUnsuited
    ? `it ${needsInWords(needs!)}: give a size such as --size ${side}x${side}`
    : undefined;
}

export function whyOutOfReach(picture: Picture, reach: Reach, model: Model): string | undefined {
  const { view, width, height, maxIterations } = picture;
  const { limit = maxIterations, shownLimit = Infinity, axes, julia, counting } = model;
  // A loop of 50 steps with a test after the last does the work of a limit of 51.
  const hasLimit =
    limit === maxIterations ||
    (!hasPalette(counting) && limit + counting.extraTests === maxIterations);
  const sets = julia ? 'julia' : reach.sets;
  if (view.julia && sets === 'mandelbrot') return 'it takes no constant for a Julia set';
  if (!view.julia && sets === 'julia' && !julia)
    return 'it computes only Julia sets: add --scene julia, or --julia C';
  if (SHOWN_SHARE * maxIterations > shownLimit + 2) return workNotShown(shownLimit);
  if (!hasLimit || !showsItsView(picture, model)) {
    const { halfOpen, ...fixed } = fixedIn(model);
    const flags = Object.entries(fixed).map(([flag, value]) => `--${flag} ${String(value)}`);
    const what = hasLimit
      ? 'view'
      : showsItsView(picture, model)
        ? 'iteration limit'
        : 'view and iteration limit';
    return `its code fixes another ${what} than this run has. To time it, give ${flags.join(' ')}${halfOpen ? ' --half-open' : ''}`;
  }
  if (axes?.needsEvenSquare && (width !== height || width % 2 === 1))
    return `its view changes with the size, unless that is an even square: give --sizes ${width + (width % 2)}x${width + (width % 2)}`;
  if (axes && Math.min(width, height) < 2)
    return 'it works out its own samples, which needs two pixels a side';
  if (
    maxIterations < 3 &&
    (counting.first > 0 || counting.extraTests !== 0 || counting.offset !== 0)
  )
    return 'its way of counting needs a limit of 3 or more';
  const mayComeBack = view.julia && Math.hypot(...view.julia) > 2 && counting.first > 0;
  return mayComeBack
    ? 'it does not test the starting z. In this Julia set a point can start outside the radius and then move inside, so some counts would differ from ours'
    : undefined;
}

/** The picture, with whatever the kernel's code fixes. */
export function withinReach<P extends Picture>(
  picture: P,
  { shownLimit, limit = shownLimit, axes, julia }: Model,
): P {
  const { radius } = picture.view;
  const view = axes?.bounds
    ? { ...axes.bounds, halfOpen: false, radius, julia: picture.view.julia }
    : picture.view;
  return {
    ...picture,
    maxIterations: limit ?? picture.maxIterations,
    view: julia ? { ...view, julia } : view,
  };
}

/** Another grid of nearly the same cost, which differs in something that reaches the kernel. */
export function unseenBy(grid: Grid, times: number, model?: Model): Grid {
  if (!model?.axes?.bounds) return nudged(grid, times);
  const more = Math.ceil(times);
  if (model.limit === undefined) return { ...grid, maxIterations: grid.maxIterations + more };
  const longer = (axis: Float64Array): Float64Array =>
    Float64Array.of(...axis.subarray(0, 2 * more), ...axis);
  return { ...grid, re: longer(grid.re), im: longer(grid.im) };
}

/**
 * A buffer starts at 0, so a row that was skipped hides wherever 0 is the right value. This is a grid
 * of the same size on which no right value is 0. There is none where the kernel's view is its own.
 */
export function revealingGrid(grid: Grid, reach: Reach, model: Model): Grid | undefined {
  if (!reach.view || !reach.laysOut || model.julia || hasPalette(model.counting)) return undefined;
  const limit = model.limit ?? OUTSIDE.limit;
  const isOutsideZero = [2, 3, 4, 5, 6].some((step) => valueAt(step, model.counting, limit) === 0);
  if (isOutsideZero && interiorOf(model.counting, limit) === 0) return undefined;
  const probe = gridOfProbe(isOutsideZero ? INSIDE : OUTSIDE, [grid.re.length, grid.im.length]);
  return {
    ...probe,
    precision: grid.precision,
    ...(reach.sets === 'julia' && { julia: { re: 0, im: 0 } }),
  };
}
