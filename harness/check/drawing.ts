// What a kernel drew when it was sent a grid, and each pixel of that as one number.
import type { Grid } from '../../strategies/contract.js';
import type { Pixels, SentGrid } from '../../strategies/loaders/pixels.js';
import { type Layout, placerOf } from './model.js';

export interface Drawing {
  readonly sent: SentGrid;
  readonly pixels: Pixels;
}

/** Replaces None and NaN among the values. NaN itself would not work, because it is not equal to itself. */
export const NOTHING = -Infinity;

/**
 * The base in which a colour's channels are combined into one number. It is just above 2¹⁶, so different
 * colours of whole numbers get different values. Colours with fractions nearly always do too.
 */
const BASE = 65_536.618;

const known = new WeakMap<Pixels, ArrayLike<number>>();

/** Equal colours get equal values, and black gets 0. In the kernel's own order. */
export function valuesIn(pixels: Pixels): ArrayLike<number> {
  const { values, channels } = pixels;
  if (channels === 1 && !(values instanceof Float64Array)) return values;
  if (!known.has(pixels)) {
    const own = new Float64Array(values.length / channels);
    for (let p = 0; p < own.length; p++) {
      let value = 0;
      for (let k = channels - 1; k >= 0; k--) value = value * BASE + values[p * channels + k];
      own[p] = Number.isNaN(value) ? NOTHING : value;
    }
    known.set(pixels, own);
  }
  return known.get(pixels)!;
}

/** Row by row of the model's grid. */
export function valuesOf(pixels: Pixels, grid: Grid, layout: Layout): ArrayLike<number> {
  const values = valuesIn(pixels);
  if (!layout.isTransposed && !layout.flipsRows && !layout.flipsColumns) return values;
  const placeOf = placerOf(grid, layout);
  return new Float64Array(values.length).map((_, p) => values[placeOf(p)]);
}

/**
 * Picks `count` pixels from all over the picture. Steps of the golden ratio keep them from lining up in a row
 * or a column.
 */
export function spread(pixels: number, count: number): number[] {
  if (pixels <= count) return Array.from({ length: pixels }, (_, p) => p);
  return Array.from({ length: count }, (_, k) =>
    Math.floor(((k * 0.6180339887498949) % 1) * pixels),
  );
}
