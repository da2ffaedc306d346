// A picture of any height, a few rows at a time.
import { setImmediate as breathe } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { UNWRITTEN } from '../check/counts.js';
import type { Opened } from './open.js';
import type { Grid } from '../../strategies/contract.js';
import { sequence, sharedCounts, subGrid } from '../../strategies/grid/parts.js';

/** A strip that stays in the cache is read back sooner. A GPU or a cluster wants far more at once. */
const STRIP_PIXELS = { usual: 2 ** 19, large: 2 ** 24 };
/** Strips grow only while they take less than this, so the progress bar and Ctrl-C stay lively. */
const BRISK_MS = 200;
const PREVIEW_SIDE = 256;

export interface Strip {
  readonly rows: Int32Array;
  readonly grid: Grid;
  /** Good until the next strip is asked for. */
  readonly counts: Uint32Array;
}

export interface Watcher {
  readonly signal?: AbortSignal;
  progress?(share: number): void;
}

/** A signal's handler waits for running JavaScript, so Ctrl-C could not end a kernel that hangs. */
function interruptibly<T>(call: () => T): T {
  return runInNewContext('call()', { call }, { breakOnSigint: true }) as T;
}

async function fill(
  { name, kernel, isBuiltIn }: Opened,
  grid: Grid,
  counts: Uint32Array,
): Promise<void> {
  if (isBuiltIn) return void (await kernel.compute(grid, counts));
  // A pixel that a user's kernel passes over would otherwise keep its count from the last strip.
  counts.fill(UNWRITTEN);
  await interruptibly(() => kernel.compute(grid, counts));
  if (counts.some((count) => count > grid.maxIterations + 1))
    throw new Error(
      `${name} left pixels unwritten, or gave counts above the limit: "verify" shows where.`,
    );
}

export async function* stripsOf(
  opened: Opened,
  watcher: Watcher,
  rows = sequence(opened.grid.im.length),
): AsyncGenerator<Strip> {
  const { re } = opened.grid;
  const most =
    Math.ceil(STRIP_PIXELS[opened.likesLargeCalls ? 'large' : 'usual'] / re.length / 8) * 8;
  const buffer = sharedCounts(Math.min(most, rows.length) * re.length);
  for (let done = 0, height = opened.likesLargeCalls ? most : 8; done < rows.length;) {
    const start = performance.now();
    const own = rows.subarray(done, done + height);
    const grid = { ...opened.grid, im: Float64Array.from(own, (j) => opened.grid.im[j]) };
    const counts = buffer.subarray(0, own.length * re.length);
    await fill(opened, grid, counts);
    yield { rows: own, grid, counts };
    done += own.length;
    if (performance.now() - start < BRISK_MS) height = Math.min(2 * height, most);
    watcher.progress?.(done / rows.length);
    await breathe();
    watcher.signal?.throwIfAborted();
  }
}

/** The counts of some evenly spaced rows and columns. */
export async function previewOf(opened: Opened): Promise<Uint32Array> {
  const [columns, rows] = [opened.grid.re, opened.grid.im].map(({ length }) => {
    const kept = Math.min(length, PREVIEW_SIDE);
    return sequence(kept).map((k) => Math.floor(((k + 0.5) * length) / kept));
  });
  const counts = sharedCounts(rows.length * columns.length);
  await fill(opened, subGrid(opened.grid, { rows, columns }), counts);
  return counts;
}
