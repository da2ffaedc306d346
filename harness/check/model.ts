// A model describes what a kernel draws: where its pixels lie, how it iterates, and what a pixel's value
// means. Our own contract is one such model. For example, counts that are one too low are a mistake in a
// kernel that follows the contract, and a convention in any other kernel. The same model describes both.
import type { Grid, Precision } from '../../strategies/contract.js';
import type { Arrays, SentGrid } from '../../strategies/loaders/pixels.js';
import type { Pair } from '../scenes/scenes.js';
import { type Counting, OUR_COUNTING } from './counting.js';
import { axisOf, type Sampling } from './sampling.js';

export interface Bounds {
  readonly re: Pair;
  readonly im: Pair;
}

/** Of a kernel that works out its own points. */
export interface Axes {
  readonly re: Sampling;
  readonly im: Sampling;
  /** It takes what we call the width for the height. */
  readonly swapsSides: boolean;
  /** Both axes have the larger of the two steps, so one of them reaches further from the centre. */
  readonly hasOneStep?: boolean;
  /** The view, if that is written into its code. */
  readonly bounds?: Bounds;
  /** Its view changes with the size, unless that is an even square. */
  readonly needsEvenSquare?: boolean;
}

/** Where its pixels lie. */
export interface Layout {
  readonly axes?: Axes;
  /** Its output runs column by column. */
  readonly isTransposed?: boolean;
  readonly flipsRows?: boolean;
  readonly flipsColumns?: boolean;
}

/** Which orbits it follows. */
export interface Geometry extends Layout {
  readonly precision: Precision;
  /**
   * A number is a radius that is written into the kernel's code. With 'given', the kernel compares |z| with
   * the argument that we pass. With 'squared', it compares |z|² with that argument.
   */
  readonly radius: number | 'given' | 'squared';
  /** It tests ≥ for >. */
  readonly isInclusive?: boolean;
  /** The constant of a Julia set, if that is written into its code. */
  readonly julia?: Pair;
}

/** It is fitted once, before the run, and from then on only applied. */
export interface Model extends Geometry {
  readonly counting: Counting;
  /** The iteration limit, if that is written into its code. */
  readonly limit?: number;
  /**
   * Set when the kernel's source does not reveal its limit. The picture proves that the limit is at least
   * this.
   */
  readonly provedLimit?: number;
  /** It takes a limit, but its colours show the work only up to this one. */
  readonly shownLimit?: number;
  /** What one rounding may change, where that is more than in `precision`, as in fixed point. */
  readonly unit?: number;
  /** The probes have shown that it is neither in f64 nor in f32. */
  readonly hasFewerDigits?: boolean;
  readonly arrays?: Arrays;
  /** Probes of other sizes went wrong. */
  readonly needs?: { readonly square?: boolean; readonly multiple?: number };
}

export function contractModel(precision: Precision): Model {
  return { precision, radius: 'given', counting: OUR_COUNTING };
}

export function boundsOf({ re, im }: Grid): Bounds {
  return { re: [re[0], re.at(-1)!], im: [im.at(-1)!, im[0]] };
}

/** What the kernel must be given, to compute the picture of this grid. */
export function sentGrid(grid: Grid, model?: Partial<Model>): SentGrid {
  if (!model) return grid;
  const radius = model.radius === 'squared' ? grid.radius ** 2 : grid.radius;
  const sent = { ...grid, radius, ...(model.arrays && { arrays: model.arrays }) };
  if (!model.axes?.swapsSides) return sent;
  // A kernel that swaps width and height reads only each axis's ends and length, so the rest can be filler.
  const resized = (axis: Float64Array, { length }: Float64Array): Float64Array =>
    new Float64Array(length).fill(axis[0]).fill(axis.at(-1)!, -1);
  return { ...sent, re: resized(grid.re, grid.im), im: resized(grid.im, grid.re) };
}

export function radiusOf({ radius }: Geometry, sent: Pick<Grid, 'radius'>): number {
  return radius === 'given' ? sent.radius : radius === 'squared' ? Math.sqrt(sent.radius) : radius;
}

function withOneStep({ re, im }: Bounds, width: number, height: number, axes: Axes): Bounds {
  const step = Math.max((re[1] - re[0]) / width, (im[1] - im[0]) / height);
  const about = ([low, high]: Pair, n: number, { placement }: Sampling): Pair => {
    const parts = placement === 'inclusive' ? n - 1 : n;
    // Code that counts from the middle pixel finds that by a whole division.
    const first = (low + high) / 2 - step * (placement === 'half-open' ? n >> 1 : parts / 2);
    return [first, first + step * parts];
  };
  return { re: about(re, width, axes.re), im: about(im, height, axes.im) };
}

/** The grid that the kernel really computes when it is sent this one, with its rows in its own order. */
export function modelGrid(sent: SentGrid, geometry: Geometry, maxIterations: number): Grid {
  const { axes, precision, isInclusive } = geometry;
  const radius = radiusOf(geometry, sent);
  const grid = {
    re: sent.re,
    im: sent.im,
    maxIterations,
    precision,
    // The reference always tests with >. To imitate a kernel that tests with ≥, we make the radius slightly
    // smaller.
    radius: isInclusive ? radius * (1 - (precision === 'f32' ? 2 ** -24 : 2 ** -53)) : radius,
    julia: geometry.julia ? { re: geometry.julia[0], im: geometry.julia[1] } : sent.julia,
  };
  if (!axes) return grid;
  const [width, height] = (axes.swapsSides ? [sent.im, sent.re] : [sent.re, sent.im]).map(
    ({ length }) => length,
  );
  const given = axes.bounds ?? boundsOf(sent);
  const bounds = axes.hasOneStep ? withOneStep(given, width, height, axes) : given;
  const { every = 1 } = sent;
  const [re, im] = [axisOf(bounds.re, width, axes.re), axisOf(bounds.im, height, axes.im)].map(
    (axis) => (every === 1 ? axis : axis.filter((_, k) => k % every === 0)),
  );
  return { ...grid, re, im };
}

/** For the number of a pixel of the model's grid, where it stands in the kernel's output. */
export function placerOf({ re, im }: Grid, layout: Layout): (pixel: number) => number {
  const { isTransposed, flipsRows, flipsColumns } = layout;
  if (!isTransposed && !flipsRows && !flipsColumns) return (pixel) => pixel;
  return (pixel) => {
    const [i, j] = [pixel % re.length, Math.floor(pixel / re.length)];
    const [column, row] = [flipsColumns ? re.length - 1 - i : i, flipsRows ? im.length - 1 - j : j];
    return isTransposed ? column * im.length + row : row * re.length + column;
  };
}
