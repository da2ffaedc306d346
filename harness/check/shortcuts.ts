// Causes that show in which pixels are wrong, with no model of the kernel's loop.
import { range, rollups, sum } from 'd3-array';
import type { Comparison } from './comparison.js';
import { UNWRITTEN } from './counts.js';
import { spread } from './drawing.js';

/** A buffer that we make starts at 0, so a row or a column that is wrong, and all 0, was never written. */
export function blankPixels({ grid, values, differing }: Comparison): Set<number> {
  const [width, height] = [grid.re.length, grid.im.length];
  const rows = [...new Set(differing.map((p) => Math.floor(p / width)))].map((j) => [
    j * width,
    (j + 1) * width,
    1,
  ]);
  const columns = [...new Set(differing.map((p) => p % width))].map((i) => [
    i,
    width * height,
    width,
  ]);
  const blank = new Set<number>();
  for (const [from, to, step] of [...rows, ...columns]) {
    const line = range(from, to, step);
    if (line.length > 1 && line.every((p) => values[p] === 0)) for (const p of line) blank.add(p);
  }
  // A kernel may also write 0 itself, so this must account for nearly all that is wrong.
  return differing.filter((p) => blank.has(p)).length > 0.9 * differing.length ? blank : new Set();
}

export function whereUnwritten({ grid, steps: expected, values }: Comparison): string[] {
  const [width, height] = [grid.re.length, grid.im.length];
  const [rows, columns] = [new Set<number>(), new Set<number>()];
  let [unwritten, bounded] = [0, 0];
  const actual = values as Float64Array;
  actual.forEach((count, p) => {
    if (count !== UNWRITTEN) return;
    unwritten++;
    if (expected[p] === grid.maxIterations) bounded++;
    rows.add(Math.floor(p / width));
    columns.add(p % width);
  });
  if (unwritten === 0) return [];

  const lines = (numbers: Set<number>, total: number, word: string): string => {
    const parities = new Set([...numbers].map((n) => n % 2));
    if (parities.size === 1 && numbers.size > 2 && numbers.size >= total >> 1)
      return `every other ${word}`;
    const end = [...numbers].every((n) => n >= total - numbers.size) ? 'the last ' : '';
    return numbers.size === 1
      ? end
        ? `${end}${word}`
        : `${word} ${[...numbers][0]}`
      : `${end}${numbers.size} ${word}s`;
  };
  const places: [boolean, string][] = [
    [unwritten === actual.length, 'all of them; fill the counts that are passed in'],
    [unwritten === rows.size * width, lines(rows, height, 'row')],
    [unwritten === columns.size * height, lines(columns, width, 'column')],
    [unwritten === bounded, 'bounded ones only'],
  ];
  const place = places.find(([applies]) => applies)?.[1];
  const pixels = unwritten === 1 ? '1 pixel was' : `${unwritten.toLocaleString('en')} pixels were`;
  return [`${pixels} never written${place ? `: ${place}` : ''}`];
}

/** Counts that were kept in too small a type, with or without a sign. */
export function wrapIn({ differing, values, rule }: Comparison): string | undefined {
  const wrapsAt = (size: number): boolean =>
    differing.every(
      (p) => rule.expected(p)! >= size / 2 && (rule.expected(p)! - values[p]) % size === 0,
    );
  const bits = [16, 8].find((n) => wrapsAt(2 ** n));
  return bits
    ? `its counts wrap around at ${(2 ** bits).toLocaleString('en')}, as in uint${bits}: keep them in a 32-bit type`
    : undefined;
}

function copiedLines({ grid, values, differing }: Comparison): string | undefined {
  const width = grid.re.length;
  const lines = { rows: (p: number) => Math.floor(p / width), columns: (p: number) => p % width };
  for (const [name, lineOf] of Object.entries(lines)) {
    const [wrong, distance] = [new Set(differing.map(lineOf)), name === 'rows' ? width : 1];
    const isCopy = (value: number, p: number): boolean =>
      !wrong.has(lineOf(p)) || value === values[p - distance] || value === values[p + distance];
    if (wrong.size > 1 && (values as Float64Array).every(isCopy))
      return `${wrong.size} ${name} are copies of their neighbours, and were never computed`;
  }
  return undefined;
}

export const MISPLACED =
  'it has the right values in the wrong places: check the order of its indices, and of the lanes of a vector';

/**
 * Whether the picture looks like the right values in the wrong places. It does if the groups of pixels with
 * equal values have the same sizes as the groups of pixels with equal steps.
 */
export function isShuffled(steps: ArrayLike<number>, values: ArrayLike<number>): boolean {
  const [right, own] = [steps, values].map((all) =>
    rollups(all as Float64Array, ({ length }) => length, Number)
      .map(([, pixels]) => pixels)
      .sort((a, b) => b - a),
  );
  const gap = sum(right, (pixels, k) => Math.abs(pixels - (own[k] ?? 0)));
  // A correct picture has the same group sizes too. So we also require that pixels with the same step often
  // have different values.
  const pairs = new Set(spread(steps.length, 5000).map((p) => `${steps[p]} ${values[p]}`));
  const kinds = new Set(spread(steps.length, 5000).map((p) => steps[p]));
  return pairs.size > 1.3 * kinds.size && right.length >= 8 && gap <= steps.length / 1000;
}

/** For when no model of the kernel's loop fits. */
export function shortcutIn(wrong: Comparison): string | undefined {
  const { differing, values, rule, steps } = wrong;
  if (
    differing.every(
      (p) => values[p] === rule.interior || (differing.length > 50 && rule.isRounding(p)),
    ) &&
    differing.some((p) => values[p] === rule.interior)
  )
    return 'some pixels that escape are marked as inside the set. A test for the interior may be too wide, or a test for cycles may allow too large a difference';
  const isMoved = differing.length > steps.length / 50 && isShuffled(steps, values);
  return copiedLines(wrong) ?? (isMoved ? MISPLACED : undefined);
}
