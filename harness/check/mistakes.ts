// A model of a mistaken kernel. Its three parts are independent, so any mistakes can be combined:
// how it iterates, what count it reports for an orbit, and where it puts the pixel.
import type { Grid, Precision } from '../../strategies/contract.js';

export interface Arithmetic {
  readonly precision: Precision;
  readonly radius: number;
  /** It tests ≥ for >. */
  readonly inclusive: boolean;
  /** It steps before its first test. That matters for Julia sets only. */
  readonly stepsFirst: boolean;
}

export interface Counting {
  readonly offset: number;
  /** Orbits that pass this many tests all get the value `bounded`. */
  readonly tests: number;
  readonly bounded: number;
}

export interface Layout {
  readonly causes: readonly string[];
  /** Where the count of column i, row j is put. */
  place(i: number, j: number, width: number, height: number): number;
}

export const LAYOUTS: readonly Layout[] = [false, true].flatMap((transposed) =>
  [0, 1, 2, 3].map((flips) => ({
    causes: [
      ...(transposed
        ? ['the picture is transposed: the count of row j, column i belongs at j * width + i']
        : []),
      ...(flips & 1 ? ['the picture is flipped top to bottom: row 0 is the top, at im[0]'] : []),
      ...(flips & 2 ? ['the picture is flipped left to right'] : []),
    ],
    place(i: number, j: number, width: number, height: number): number {
      const row = flips & 1 ? height - 1 - j : j;
      const column = flips & 2 ? width - 1 - i : i;
      return transposed ? column * height + row : row * width + column;
    },
  })),
);

/** Calls `visit` with |z|² at each step of the pixel's orbit, until that returns true. */
export function followOrbit(
  grid: Grid,
  pixel: number,
  precision: Precision,
  steps: number,
  visit: (size2: number, k: number) => boolean,
): number {
  const { re, im, julia } = grid;
  const f = precision === 'f32' ? Math.fround : Number;
  const at = { re: f(re[pixel % re.length]), im: f(im[Math.floor(pixel / re.length)]) };
  const cRe = f((julia ?? at).re);
  const cIm = f((julia ?? at).im);
  let x = julia ? at.re : 0;
  let y = julia ? at.im : 0;
  for (let k = 0; k < steps; k++) {
    const xx = f(x * x);
    const yy = f(y * y);
    if (visit(f(xx + yy), k)) return k;
    y = f(f(2 * x * y) + cIm);
    x = f(f(xx - yy) + cRe);
  }
  return steps;
}

/** The step at which the orbit escapes. Looks one beyond the limit, as a kernel that is a step ahead does. */
export function escapeStep(grid: Grid, pixel: number, how: Arithmetic): number {
  const radius2 = how.precision === 'f32' ? Math.fround(how.radius ** 2) : how.radius * how.radius;
  return followOrbit(grid, pixel, how.precision, grid.maxIterations + 1, (size2, k) => {
    return (k > 0 || !how.stepsFirst) && (size2 > radius2 || (how.inclusive && size2 === radius2));
  });
}

export function reported(step: number, { offset, tests, bounded }: Counting): number {
  return step < tests ? step + offset : bounded;
}

export function arithmeticCauses(how: Arithmetic, grid: Grid): string[] {
  const hint =
    how.radius === Math.sqrt(grid.radius) ? ': compare |z|² with the square of the radius' : '';
  const causes: [boolean, string][] = [
    [
      how.radius !== grid.radius,
      `the escape radius is ${Number(how.radius.toPrecision(6))}, not ${grid.radius}${hint}`,
    ],
    [how.inclusive, 'the escape test uses ≥ where it should use >'],
    [
      how.precision !== grid.precision,
      `it computes in ${how.precision} where ${grid.precision} was asked for`,
    ],
    [how.stepsFirst, 'the escape test comes after the step, so the starting z is never tested'],
  ];
  return causes.filter(([applies]) => applies).map(([, cause]) => cause);
}

/** `tests` is as high as the counts allow, and beyond any step if no pixel shows the bounded value. */
export function countingCauses(
  { offset, tests, bounded }: Counting,
  maxIterations: number,
): string[] {
  const causes: string[] = [];
  if (offset < 0)
    causes.push(
      'every count is off by one, too low, as when z starts at c or the test comes after the step',
    );
  if (offset > 0) causes.push('every count is off by one, too high, as when counting starts at 1');
  const isCut = tests < maxIterations;
  const stopsAtBounded = bounded === tests + offset - 1;
  if (isCut)
    causes.push(
      `the loop is cut short after about ${stopsAtBounded ? bounded : tests} of ${maxIterations} iterations`,
    );
  if (tests !== Infinity && bounded !== maxIterations && !(isCut && bounded > 0)) {
    const value = bounded === maxIterations - 1 ? `maxIterations − 1 (${bounded})` : bounded;
    causes.push(`bounded pixels hold ${value} where they should hold ${maxIterations}`);
  }
  return causes;
}
