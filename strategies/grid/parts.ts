// Any choice of rows and columns of a grid is a grid. Mirroring, threads, processes, the GPU's
// tiles and the cluster all rest on that.
import type { Compute, Grid, Notes } from '../contract.js';

/** Row and column numbers, each in rising order. */
export interface Part {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

export function sharedCounts(length: number): Uint32Array {
  return new Uint32Array(new SharedArrayBuffer(4 * length));
}

export function sequence(length: number, first = 0, step = 1): Int32Array {
  const numbers = new Int32Array(length);
  for (let k = 0; k < length; k++) numbers[k] = first + k * step;
  return numbers;
}

function isUnbroken(numbers: Int32Array): boolean {
  return numbers[numbers.length - 1] - numbers[0] === numbers.length - 1;
}

function pick(axis: Float64Array, numbers: Int32Array): Float64Array {
  const picked = new Float64Array(numbers.length);
  for (let k = 0; k < numbers.length; k++) picked[k] = axis[numbers[k]];
  return picked;
}

export function subGrid(grid: Grid, { rows, columns }: Part): Grid {
  // Spelt out: a spread gives objects of several shapes, and V8 recompiles a kernel for each.
  const { maxIterations, radius, julia, precision } = grid;
  const [re, im] = [pick(grid.re, columns), pick(grid.im, rows)];
  return { re, im, maxIterations, radius, julia, precision };
}

/** Copies the counts of a part to their places in the whole picture. */
export function scatter(
  from: Uint32Array | Float32Array,
  part: Part,
  counts: Uint32Array,
  width: number,
): void {
  const { rows, columns } = part;
  const unbroken = isUnbroken(columns);
  for (let j = 0; j < rows.length; j++) {
    const row = from.subarray(j * columns.length, (j + 1) * columns.length);
    const start = rows[j] * width;
    if (unbroken) counts.set(row, start + columns[0]);
    else for (let i = 0; i < columns.length; i++) counts[start + columns[i]] = row[i];
  }
}

/** Computes a part into the whole picture's counts. A band of whole rows needs no copy. */
export async function computePart(
  compute: Compute,
  grid: Grid,
  part: Part,
  counts: Uint32Array,
): Promise<void | Notes> {
  const { rows, columns } = part;
  const width = grid.re.length;
  if (rows.length === 0 || columns.length === 0) return;
  if (columns.length === width && isUnbroken(rows)) {
    return compute(
      subGrid(grid, part),
      counts.subarray(rows[0] * width, (rows[0] + rows.length) * width),
    );
  }
  const own = new Uint32Array(rows.length * columns.length);
  const notes = await compute(subGrid(grid, part), own);
  scatter(own, part, counts, width);
  return notes;
}
