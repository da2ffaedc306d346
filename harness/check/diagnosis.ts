// What to tell the author of a wrong kernel: the causes, the first pixels that differ, and pictures.
import type { Grid } from '../../strategies/contract.js';
import type { Diagnosis, Thumbnail } from '../results/schema.js';
import { packThumbnail } from '../results/thumbnail.js';
import { explain } from './causes.js';
import { type Comparison, compare } from './comparison.js';
import { hasPalette } from './counting.js';
import { UNWRITTEN } from './counts.js';
import { mistakenStepIn } from './recurrences.js';
import {
  blankPixels,
  isShuffled,
  MISPLACED,
  shortcutIn,
  whereUnwritten,
  wrapIn,
} from './shortcuts.js';

const EXAMPLES = 5;
const MAP_SIDE = 320;
const ORBIT_STEPS = 12;

/** The cells of a map of differences. A cell takes the highest value of its pixels. */
export const CELL = { escaped: 0, bounded: 1, differs: 2, unwritten: 3 };

function causesOf(wrong: Comparison, isContract: boolean): string[] {
  const { grid, differing, model, drawing } = wrong;
  const values = wrong.values as Float64Array;
  if (isContract && values.every((n) => n >= UNWRITTEN) && values.some((n) => n > UNWRITTEN)) {
    const pixels = { values: values.map((n) => n - UNWRITTEN), channels: 1 };
    const added = compare({ ...drawing, pixels }, model, wrong.steps);
    const rest = added.differing.length > 0 ? explain(added) : [];
    return rest
      ? ['it adds to what the buffer held, and the buffer does not start at 0', ...rest]
      : [];
  }
  const causes = whereUnwritten(wrong);
  const others = differing.filter((p) => values[p] !== UNWRITTEN);
  if (causes.length > 0 && others.every((p) => !isContract && wrong.rule.isRounding(p)))
    return causes;
  if (values.length > 1 && values.every((value) => value === values[0]))
    return [`every pixel holds ${values[0]}`];
  const isNamed = !hasPalette(model.counting);
  const wrap = isNamed && wrapIn(wrong);
  if (wrap) return [wrap];
  const modelled = isNamed ? explain(wrong) : undefined;
  const other = modelled
    ? undefined
    : ((isContract ? mistakenStepIn(grid, values) : undefined) ?? shortcutIn(wrong));
  return [...causes, ...(modelled ?? (other ? [other] : []))];
}

function hasUnwrittenLines({ re, im }: Grid, values: ArrayLike<number>): boolean {
  const isUnwritten = (i: number, j: number): boolean => values[j * re.length + i] === UNWRITTEN;
  return (
    im.some((_, j) => re.every((_, i) => isUnwritten(i, j))) ||
    re.some((_, i) => im.every((_, j) => isUnwritten(i, j)))
  );
}

/** A small picture, each of whose cells is the highest level among its pixels, or else its first. */
function thumbnailOf(
  { re, im }: Grid,
  levelOf: (pixel: number) => number,
  takesHighest = false,
): Thumbnail {
  const scale = Math.ceil(Math.max(re.length, im.length) / MAP_SIDE);
  const [width, height] = [re, im].map(({ length }) => Math.ceil(length / scale));
  const cells = new Uint32Array(width * height);
  for (let j = 0; j < im.length; j += takesHighest ? 1 : scale)
    for (let i = 0; i < re.length; i += takesHighest ? 1 : scale) {
      const cell = Math.floor(j / scale) * width + Math.floor(i / scale);
      cells[cell] = Math.max(cells[cell], levelOf(j * re.length + i));
    }
  return packThumbnail(cells, width);
}

/** Two pictures on one scale, by the order of their values, since those may be counts or colours. */
function sideBySide(
  grid: Grid,
  own: ArrayLike<number>,
  right: (pixel: number) => number,
): Diagnosis['pictures'] {
  const shown = new Set<number>();
  const valuesAt = [(p: number): number => own[p], right];
  for (const valueAt of valuesAt) thumbnailOf(grid, (p) => shown.add(valueAt(p)).size);
  const ranks = new Map([...shown].sort((a, b) => a - b).map((value, k) => [value, k]));
  const [theirs, ours] = valuesAt.map((valueAt) =>
    thumbnailOf(grid, (p) => Math.round(255 * Math.sqrt(ranks.get(valueAt(p))! / ranks.size))),
  );
  return { theirs, ours };
}

function orbitOf({ re, im, julia, radius }: Grid, pixel: number): [number, number][] {
  const at: [number, number] = [re[pixel % re.length], im[Math.floor(pixel / re.length)]];
  const [a, b] = julia ? [julia.re, julia.im] : at;
  const orbit: [number, number][] = [julia ? at : [0, 0]];
  for (let [x, y] = orbit[0]; orbit.length <= ORBIT_STEPS && Math.hypot(x, y) <= radius;)
    orbit.push(([x, y] = [x * x - y * y + a, 2 * x * y + b]));
  return orbit;
}

function evidenceOf(
  grid: Grid,
  values: ArrayLike<number>,
  differing: readonly number[],
  expected: (pixel: number) => number,
  isBounded: (pixel: number) => boolean,
): Pick<Diagnosis, 'examples' | 'map'> {
  const finite = (value: number): number =>
    Number.isSafeInteger(Math.round(value)) ? Math.round(value) : 0;
  const examples = differing.slice(0, EXAMPLES).map((p) => {
    const [row, column] = [Math.floor(p / grid.re.length), p % grid.re.length];
    const actual = values[p] === UNWRITTEN ? null : finite(values[p]);
    return {
      row,
      column,
      re: grid.re[column],
      im: grid.im[row],
      expected: finite(expected(p)),
      actual,
    };
  });
  const cells = new Uint8Array(values.length).map((_, p) =>
    isBounded(p) ? CELL.bounded : CELL.escaped,
  );
  for (const p of differing) cells[p] = values[p] === UNWRITTEN ? CELL.unwritten : CELL.differs;
  return { examples, map: thumbnailOf(grid, (p) => cells[p], true) };
}

/**
 * `isContract` tells how to recognise unwritten pixels. The buffer of a kernel that follows our contract
 * starts full of UNWRITTEN, and the buffer of any other kernel starts full of zeros.
 */
export function diagnose(comparison: Comparison, isContract = false): Diagnosis {
  const { grid, steps, rule, differing, model } = comparison;
  const blank = !isContract && model.axes ? blankPixels(comparison) : new Set();
  const values =
    blank.size > 0
      ? Float64Array.from(comparison.values, (n, p) => (blank.has(p) ? UNWRITTEN : n))
      : comparison.values;
  const causes = causesOf({ ...comparison, values }, isContract);
  // A reader cannot check a colour by hand, so for colours the examples show our count as the expected value.
  const isNamed = !hasPalette(model.counting);
  const expected = (p: number): number =>
    isNamed ? rule.expected(p)! : Math.min(steps[p], comparison.limit);
  const diagnosis = {
    causes,
    ...evidenceOf(grid, values, differing, expected, (p) => steps[p] === grid.maxIterations),
    ...(!isNamed && { isOfColours: true }),
    ...(hasUnwrittenLines(grid, values) && { hasUnwrittenLines: true }),
  };
  if (causes.length > 0) return diagnosis;
  const pictures = sideBySide(grid, values, (p) => rule.expected(p) ?? steps[p]);
  return { ...diagnosis, pictures, orbit: orbitOf(grid, differing[0]) };
}

/** Diagnoses a kernel against the row that --reference names. We know that row's values, but not its orbits. */
export function diagnoseBeside(
  grid: Grid,
  right: ArrayLike<number>,
  own: ArrayLike<number>,
  differing: readonly number[],
): Diagnosis {
  return {
    causes: isShuffled(right, own) && differing.length > right.length / 50 ? [MISPLACED] : [],
    ...evidenceOf(
      grid,
      own,
      differing,
      (p) => right[p],
      () => false,
    ),
    pictures: sideBySide(grid, own, (p) => right[p]),
  };
}
