// Mirror images have equal counts, to the bit, because rounding treats a number and its negative
// alike. In the Mandelbrot set, the orbit of c's conjugate is the conjugate of c's orbit. In a
// Julia set, z and −z have the same square.
//
// Twins are found by value, never by position: a view may straddle the axis unevenly, or miss it.
import type { Compute, Grid } from '../contract.js';
import { computePart, type Part, sequence } from './parts.js';

export interface Mirror {
  /** The rows to compute in full. */
  readonly rows: Int32Array;
  /** For each of the picture's rows, the later row that is its image, or −1. */
  readonly twinRow: Int32Array;
  /** For a Julia set, each column's image, or −1. Otherwise a pixel's twin is in its own column. */
  readonly twinColumn?: Int32Array;
  /** The pixels of copied rows that have no twin after all. */
  readonly rest?: Part;
}

/** For each value, where its negative is, or −1. Closes in from both ends of the sorted axis. */
function findTwins(axis: Float64Array): Int32Array {
  const twin = new Int32Array(axis.length).fill(-1);
  for (let a = 0, b = axis.length - 1; a <= b;) {
    if (axis[a] === -axis[b]) {
      twin[a] = b;
      twin[b--] = a++;
    } else if (Math.abs(axis[a]) > Math.abs(axis[b])) a++;
    else b--;
  }
  return twin;
}

export function planMirror(grid: Grid): Mirror {
  const twinRow = findTwins(grid.im);
  const rows = new Int32Array(twinRow.length);
  let kept = 0;
  let copied = rows.length;
  for (let j = 0; j < twinRow.length; j++) {
    if (twinRow[j] >= 0 && twinRow[j] < j) rows[--copied] = j;
    else rows[kept++] = j;
    if (twinRow[j] <= j) twinRow[j] = -1;
  }
  const plan = { rows: rows.subarray(0, kept), twinRow };
  if (!grid.julia || kept === rows.length) return plan;

  const twinColumn = findTwins(grid.re);
  const columns = sequence(twinColumn.length).filter((i) => twinColumn[i] < 0);
  const rest = columns.length > 0 ? { rows: rows.subarray(kept).reverse(), columns } : undefined;
  return { ...plan, twinColumn, rest };
}

function copyToTwins({ twinRow, twinColumn }: Mirror, counts: Uint32Array, width: number): void {
  for (let j = 0; j < twinRow.length; j++) {
    if (twinRow[j] < 0) continue;
    const from = j * width;
    const to = twinRow[j] * width;
    if (twinColumn) {
      for (let i = 0; i < width; i++) {
        if (twinColumn[i] >= 0) counts[to + twinColumn[i]] = counts[from + i];
      }
    } else {
      counts.copyWithin(to, from, from + width);
    }
  }
}

/** Wraps any kernel, so that it computes only one of each pair of twins. */
export function mirrored(compute: Compute): Compute {
  return async (grid, counts) => {
    const mirror = planMirror(grid);
    const width = grid.re.length;
    const notes = await computePart(
      compute,
      grid,
      { rows: mirror.rows, columns: sequence(width) },
      counts,
    );
    copyToTwins(mirror, counts, width);
    if (mirror.rest) await computePart(compute, grid, mirror.rest, counts);
    return notes;
  };
}
