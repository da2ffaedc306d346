// From a view to a grid. Strategies never work out coordinates, so all agree to the last pixel.
import type { Grid, Precision } from '../../strategies/contract.js';
import type { Pair, Picture } from './scenes.js';

/** Filled from both ends, so that a symmetric range is symmetric to the bit; linspace's is not. */
function between([low, high]: Pair, n: number): Float64Array {
  const step = (high - low) / (n - 1);
  const samples = new Float64Array(n);
  for (let i = 0; i < n / 2; i++) {
    samples[i] = low + i * step;
    samples[n - 1 - i] = high - i * step;
  }
  if (n % 2 === 1) samples[(n - 1) / 2] = (low + high) / 2;
  return samples;
}

function around(center: number, step: number, n: number): Float64Array {
  return new Float64Array(n).map((_, i) => center + (i - Math.floor(n / 2)) * step);
}

function risingAxes({ view, width, height }: Picture): [Float64Array, Float64Array] {
  if ('center' in view) {
    const step = Math.max(view.extent[0] / width, view.extent[1] / height);
    return [around(view.center[0], step, width), around(view.center[1], step, height)];
  }
  if (!view.halfOpen) return [between(view.re, width), between(view.im, height)];
  return [between(view.re, width + 1).slice(0, -1), between(view.im, height + 1).slice(1)];
}

export function gridOf(picture: Picture, precision: Precision): Grid {
  const [re, im] = risingAxes(picture);
  const { radius, julia } = picture.view;
  const grid = { re, im: im.reverse(), maxIterations: picture.maxIterations, radius, precision };
  return julia ? { ...grid, julia: { re: julia[0], im: julia[1] } } : grid;
}

// Kernels may compute 2·(x·y) for (2·x)·y. The two differ on subnormal numbers, and the lower
// limits keep clear of those.
const RANGE = { f32: [1e-30, 1e38], f64: [1e-290, 1e300] };

/** Why the grid cannot be computed in its precision, if so. */
export function whyOutOfRange({ re, im, julia, precision }: Grid): string | undefined {
  const [least, most] = RANGE[precision];
  const isBad = (value: number): boolean =>
    value !== 0 && !(Math.abs(value) >= least && Math.abs(value) <= most);
  const bad = re.find(isBad) ?? im.find(isBad) ?? [julia?.re ?? 0, julia?.im ?? 0].find(isBad);
  if (bad === undefined) return undefined;
  return `the view has the coordinate ${bad}, and in ${precision} each must be 0 or from ${least} to ${most} in size`;
}

/** Whether neighbouring samples round to the same number. */
export function isTooDeep({ re, im, precision }: Grid): boolean {
  const round = precision === 'f32' ? Math.fround : Number;
  return [re, im].some((axis) =>
    axis.some((value, i) => i > 0 && round(value) === round(axis[i - 1])),
  );
}

/** A grid that no strategy has seen, of nearly the same cost. Scaling keeps any symmetry. */
export function nudged(grid: Grid, times: number): Grid {
  const nudge = (axis: Float64Array): Float64Array => {
    const [first, last] = [axis[0], axis[axis.length - 1]];
    const share = Math.abs(last - first) / axis.length / Math.max(Math.abs(first), Math.abs(last));
    const scale = 1 + times * Math.max(0.37 * Math.min(share || 0, 0.01), 2 * Number.EPSILON);
    return axis.map((value) => value * scale);
  };
  return { ...grid, re: nudge(grid.re), im: nudge(grid.im) };
}

/** A grid of the same size that is no work at all: every orbit leaves at its first step. */
export function farAway(grid: Grid): Grid {
  return { ...grid, re: grid.re.map((_, i, { length }) => 2 * grid.radius * (1 + i / length)) };
}
