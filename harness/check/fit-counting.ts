// Given the orbits that a kernel followed, what does it write for them, and where does it stop?
import { cross, flatRollup, greatest, least, max, range, sort, sum } from 'd3-array';
import { groupsOf } from '../../system/lists.js';
import { type Drawing, valuesOf } from './drawing.js';
import { type Geometry, modelGrid } from './model.js';
import { stepsOn } from './quick-steps.js';
import { type Counting, gives, type Shade, ROUNDING, stepsGiving } from './counting.js';

/** How many pixels had this step and got this value, under this limit. */
export interface Tally {
  readonly limit: number;
  readonly step: number;
  readonly value: number;
  readonly pixels: number;
}

const SCALED: readonly Shade[] = [1, 255, 256, 100, 360, 65535]
  .flatMap((full) =>
    cross(
      Object.keys(ROUNDING) as (keyof typeof ROUNDING)[],
      [false, true],
      (rounding, isReversed) => ({ kind: 'scaled', full, rounding, isReversed }) as const,
    ),
  )
  .filter(({ full, rounding }) => full > 1 || rounding === 'none');

export function tallyOf(
  probes: readonly Drawing[],
  geometry: Geometry,
  fixedLimit?: number,
): Tally[] {
  return probes.flatMap(({ sent, pixels }) => {
    const limit = fixedLimit ?? sent.maxIterations;
    const grid = modelGrid(sent, geometry, limit + 2);
    const [steps, values] = [stepsOn(grid), valuesOf(pixels, grid, geometry)];
    // Leave out long orbits on the real axis. There, a tiny rounding error in the sample decides whether they
    // escape.
    const telling = range(steps.length).filter(
      (p) =>
        steps[p] < 20 ||
        Math.abs(grid.im[Math.floor(p / grid.re.length)]) > 1e-6 ||
        sent.im[0] < 1e-6,
    );
    return tallyAt(telling, (p) => steps[p], values, limit);
  });
}

export function tallyAt(
  some: readonly number[],
  stepOf: (pixel: number, k: number) => number,
  values: ArrayLike<number>,
  limit: number,
): Tally[] {
  return flatRollup(
    some.map((p, k) => [stepOf(p, k), values[p]]),
    ({ length }) => length,
    ([step]) => step,
    ([, value]) => value,
  ).map(([step, value, pixels]) => ({ limit, step, value, pixels }));
}

/** The pixels of one picture whose value is not the commonest for their step. No way of counting has fewer misfits. */
export function straysIn(tally: readonly Tally[]): number {
  return sum(
    groupsOf(tally, ({ step }) => step),
    (same) => sum(same, ({ pixels }) => pixels) - max(same, ({ pixels }) => pixels)!,
  );
}

const commonest = (some: readonly Tally[]): number =>
  greatest(
    flatRollup(
      some,
      (same) => sum(same, ({ pixels }) => pixels),
      ({ value }) => value,
    ),
    ([, pixels]) => pixels,
  )?.[0] ?? 0;

export function misfitsOf(tally: readonly Tally[], counting: Counting): number {
  return sum(tally, ({ step, value, limit, pixels }) =>
    gives(step, value, counting, limit) ? 0 : pixels,
  );
}

/**
 * Finds the way of counting that fits the tally best. In a tie, the one most like ours wins. If `shade` is
 * given, it is kept, and only the details of the loop are fitted.
 */
export function fitCounting(
  tally: readonly Tally[],
  shade?: Shade,
  extras = [0, 1, -1, 2],
): Counting {
  const escaped = tally.filter(({ step, limit }) => step < limit - 1);
  const { limit } = tally[0];
  const value = commonest(tally.filter((one) => one.limit === limit && one.step >= limit + 2));
  // One value for the inside and the outside alike would be no picture at all.
  const outside = commonest(escaped.filter((one) => one.value !== value));
  const flags: Shade[] = outside === value ? [] : [{ kind: 'in-or-out', outside }];
  const shades: Shade[] = shade
    ? [shade]
    : [{ kind: 'count' }, { kind: 'countdown' }, ...flags, ...SCALED];
  const ways = shades.flatMap((shade) =>
    cross([0, -1, 1, -2], [0, 1, 2], (offset, first) => ({ shade, offset, first })),
  );
  let best = { way: ways[0], misfits: Infinity };
  for (const way of ways) {
    let misfits = 0;
    for (let k = 0; k < escaped.length && misfits < best.misfits; k++) {
      const { step, value, limit, pixels } = escaped[k];
      const [from, to] = stepsGiving(value, way, limit);
      if (step < from || step > to) misfits += pixels;
    }
    if (misfits < best.misfits) best = { way, misfits };
  }

  const interiors = [
    { value, followsLimit: false },
    { value: value - limit, followsLimit: true },
  ];
  return least(
    cross(extras, interiors, (extraTests, interior) => ({
      ...best.way,
      extraTests,
      interior,
    })),
    (counting) => misfitsOf(tally, counting),
  )!;
}

/**
 * Estimates an iteration limit that is written into the kernel's code. The loop tests more iterates than
 * `above`, and no more than `atMost`. Rounding puts a few pixels on the wrong side of any boundary, so we
 * choose the boundary with the fewest such pixels.
 */
export function bracketTests(
  unsorted: readonly Tally[],
  longest: number,
): { above: number; atMost: number; interior: number } {
  const tally = sort(unsorted, ({ step }) => step);
  const interior = commonest(tally.filter(({ step }) => step >= longest));
  let best = { above: 0, atMost: tally[0].step, score: 0 };
  for (let k = 0, score = 0; k < tally.length && tally[k].step < longest; k++) {
    score += (tally[k].value === interior ? -1 : 1) * tally[k].pixels;
    const next = tally[k + 1]?.step ?? longest;
    if (next > tally[k].step && score > best.score)
      best = { above: tally[k].step, atMost: next, score };
  }
  return { above: best.above, atMost: best.atMost, interior };
}

/** The limits that such a loop may have been written with, the likeliest first. */
export function limitsFor(
  { above, atMost, interior }: ReturnType<typeof bracketTests>,
  numbers: readonly number[],
  /** A palette may hide the top of its counts. */
  shownShare = 1,
): number[] {
  const roundness = (n: number): number =>
    [1000, 100, 50, 10, 5].filter((unit) => n % unit === 0).length + +(Math.log2(n) % 1 === 0) * 3;
  const all = range(Math.max(2, above - 1), atMost / shownShare + 2);
  return sort(
    all,
    (n) => -(10 * +numbers.includes(n) + 2 * +(n === interior) + roundness(n)),
  ).slice(0, 3);
}
