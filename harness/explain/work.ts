// What a picture's counts predict. A count is the work of its pixel, so no clock is needed.
import { leastIndex, max } from 'd3-array';
import type { Grid } from '../../strategies/contract.js';
import { decompose, type Piece } from '../../strategies/grid/decomposition.js';
import { planMirror } from '../../strategies/grid/mirror.js';
import { isInterior } from '../../strategies/scalar/interior.js';
import { sumOf } from '../check/counts.js';

export interface Counted {
  readonly counts: Uint32Array;
  readonly width: number;
}

export function eachPixelOf(
  { rows, columns }: Piece,
  width: number,
  visit: (p: number) => void,
): void {
  for (let j = 0; j < rows.length; j++) {
    const start = (rows.first + j * rows.step) * width + columns.first;
    for (let i = 0; i < columns.length; i++) visit(start + i * columns.step);
  }
}

export interface Deal {
  /** The work of each worker, and the pieces with the worker that each went to. */
  readonly loads: readonly number[];
  readonly pieces: readonly (readonly [Piece, worker: number])[];
  /** All the work over the busiest worker's. */
  readonly speedup: number;
}

/** Each worker starts on a piece, and whoever is free first takes the next from the queue. */
export function deal({ counts, width }: Counted, decomposition: string, workers: number): Deal {
  const loads = new Array<number>(workers).fill(0);
  const pieces = decompose(decomposition, width, counts.length / width, workers).map((piece, k) => {
    const worker = k < workers ? k : leastIndex(loads)!;
    let work = 0;
    eachPixelOf(piece, width, (p) => (work += counts[p]));
    loads[worker] += work;
    return [piece, worker] as const;
  });
  return { loads, pieces, speedup: loads.reduce((a, b) => a + b) / max(loads)! || 1 };
}

export function rowWork({ counts, width }: Counted): number[] {
  return Array.from({ length: counts.length / width }, (_, j) =>
    sumOf(counts.subarray(j * width, (j + 1) * width)),
  );
}

/** A vector steps until its last lane ends, and a short one at the end of a row pays in full. */
export function laneUse({ counts, width }: Counted, lanes: number): number {
  let paid = 0;
  for (let row = 0; row < counts.length; row += width) {
    for (let i = 0; i < width; i += lanes) {
      let longest = 0;
      for (let l = i; l < Math.min(width, i + lanes); l++)
        longest = Math.max(longest, counts[row + l]);
      paid += lanes * longest;
    }
  }
  return sumOf(counts) / paid || 1;
}

/** The shares of the work that the two exact shortcuts would skip. */
export function savings(
  counts: Uint32Array,
  grid: Grid,
): Record<'interior' | 'mirror' | 'both', number> {
  const { twinRow, twinColumn } = planMirror(grid);
  const copied = new Set(twinRow);
  const saved = { interior: 0, mirror: 0, both: 0 };
  for (let j = 0, p = 0; j < grid.im.length; j++) {
    for (let i = 0; i < grid.re.length; i++, p++) {
      const isInside = !grid.julia && isInterior(grid.re[i], grid.im[j]);
      const isCopy = copied.has(j) && (twinColumn?.[i] ?? 0) >= 0;
      if (isInside) saved.interior += counts[p];
      if (isCopy) saved.mirror += counts[p];
      if (isInside || isCopy) saved.both += counts[p];
    }
  }
  const all = sumOf(counts) || 1;
  return { interior: saved.interior / all, mirror: saved.mirror / all, both: saved.both / all };
}
