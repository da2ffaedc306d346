// What to tell the author of a wrong strategy.
import type { Grid } from '../../strategies/contract.js';
import type { Diagnosis } from '../results/schema.js';
import { packThumbnail } from '../results/thumbnail.js';
import { UNWRITTEN } from './counts.js';
import { explain } from './causes.js';
import { mistakenStepIn } from './recurrences.js';
import { shortcutIn, wrapIn } from './shortcuts.js';

const EXAMPLES = 5;
const MAP_SIDE = 320;

/** The cells of a map of differences. A cell takes the highest value of its pixels. */
export const CELL = { escaped: 0, bounded: 1, differs: 2, unwritten: 3 };

function whereUnwritten(grid: Grid, expected: Uint32Array, actual: Uint32Array): string[] {
  const [width, height] = [grid.re.length, grid.im.length];
  const [rows, columns] = [new Set<number>(), new Set<number>()];
  let [unwritten, bounded] = [0, 0];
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

function causesOf(grid: Grid, expected: Uint32Array, actual: Uint32Array): string[] {
  if (actual.every((count) => count >= UNWRITTEN) && actual.some((count) => count > UNWRITTEN)) {
    const added = actual.map((count) => count - UNWRITTEN);
    const rest = explain(grid, added);
    return rest
      ? ['it adds to what the buffer held, and the buffer does not start at 0', ...rest]
      : [];
  }
  const causes = whereUnwritten(grid, expected, actual);
  if (actual.every((count, p) => count === UNWRITTEN || count === expected[p])) return causes;
  if (actual.length > 1 && actual.every((count) => count === actual[0]))
    return [`every pixel holds ${actual[0]}`];
  const wrap = wrapIn(expected, actual);
  if (wrap) return [wrap];
  const modelled = explain(grid, actual);
  const other = modelled
    ? undefined
    : (mistakenStepIn(grid, actual) ?? shortcutIn(grid, expected, actual));
  return [...causes, ...(modelled ?? (other ? [other] : []))];
}

function mapOfDifferences(
  grid: Grid,
  expected: Uint32Array,
  actual: Uint32Array,
): Diagnosis['map'] {
  const scale = Math.ceil(Math.max(grid.re.length, grid.im.length) / MAP_SIDE);
  const [width, height] = [grid.re, grid.im].map(({ length }) => Math.ceil(length / scale));
  const cells = new Uint32Array(width * height);
  actual.forEach((count, p) => {
    const right = expected[p] === grid.maxIterations ? CELL.bounded : CELL.escaped;
    const value =
      count === expected[p] ? right : count === UNWRITTEN ? CELL.unwritten : CELL.differs;
    const cell =
      Math.floor(p / grid.re.length / scale) * width + Math.floor((p % grid.re.length) / scale);
    cells[cell] = Math.max(cells[cell], value);
  });
  return packThumbnail(cells, width);
}

export function diagnose(grid: Grid, expected: Uint32Array, actual: Uint32Array): Diagnosis {
  const examples: Diagnosis['examples'] = [];
  for (let p = 0; p < actual.length && examples.length < EXAMPLES; p++) {
    if (actual[p] === expected[p]) continue;
    const [row, column] = [Math.floor(p / grid.re.length), p % grid.re.length];
    const count = actual[p] === UNWRITTEN ? null : actual[p];
    examples.push({
      row,
      column,
      re: grid.re[column],
      im: grid.im[row],
      expected: expected[p],
      actual: count,
    });
  }
  return {
    causes: causesOf(grid, expected, actual),
    examples,
    map: mapOfDifferences(grid, expected, actual),
  };
}
