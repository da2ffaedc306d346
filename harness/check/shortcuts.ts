// Causes that show in which pixels are wrong, with no model of the kernel.
import type { Grid } from '../../strategies/contract.js';

/** Counts that were kept in too small a type, with or without a sign. */
export function wrapIn(
  expected: Uint32Array | Float64Array,
  actual: ArrayLike<number>,
): string | undefined {
  const wrapsAt = (size: number): boolean =>
    expected.every(
      (count, p) => count === actual[p] || (count >= size / 2 && (count - actual[p]) % size === 0),
    );
  const bits = [16, 8].find((n) => wrapsAt(2 ** n));
  return (
    (bits &&
      `its counts wrap around at ${(2 ** bits).toLocaleString('en')}, as in uint${bits}: keep them in a 32-bit type`) ||
    undefined
  );
}

function copiedLines(
  expected: Uint32Array,
  actual: Uint32Array,
  width: number,
): string | undefined {
  const isCopy = (p: number, distance: number): boolean =>
    actual[p] === actual[p - distance] || actual[p] === actual[p + distance];
  const lines = { rows: (p: number) => Math.floor(p / width), columns: (p: number) => p % width };
  for (const [name, lineOf] of Object.entries(lines)) {
    const wrong = new Set<number>();
    actual.forEach((count, p) => count !== expected[p] && wrong.add(lineOf(p)));
    if (
      wrong.size > 1 &&
      actual.every((_, p) => !wrong.has(lineOf(p)) || isCopy(p, name === 'rows' ? width : 1))
    )
      return `${wrong.size} ${name} are copies of their neighbours, and were never computed`;
  }
  return undefined;
}

/** For when no model of the kernel's loop fits. */
export function shortcutIn(
  grid: Grid,
  expected: Uint32Array,
  actual: Uint32Array,
): string | undefined {
  const isTooWide = actual.every(
    (count, p) => count === expected[p] || count === grid.maxIterations,
  );
  return isTooWide
    ? 'pixels that escape are called bounded, as when a test for the interior is too wide'
    : copiedLines(expected, actual, grid.re.length);
}
