// Finds a view that is written into a kernel's code, from the picture that it draws.
import { cross, greatest, sort } from 'd3-array';
import { type Placement, PLACEMENTS, samplingOf, SHIFT } from '../check/sampling.js';
import type { Bounds, Geometry } from '../check/model.js';
import type { Drawing } from '../check/drawing.js';
import { agreement } from './fit-geometry.js';
import { uniqueBy } from '../../system/lists.js';

/** The bounds re_min, re_max, im_min and im_max. */
type Corners = readonly number[];

interface Guess {
  readonly corners: Corners;
  readonly isTransposed: boolean;
  readonly radius: Geometry['radius'];
}

/** Each moves one bound, or both of an axis, or widens an axis. */
const MOVES = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
].flatMap(([a, b]) => [
  [a, b, 0, 0],
  [-a, -b, 0, 0],
  [0, 0, a, b],
  [0, 0, -a, -b],
]);

const STARTS = cross([-2.5, -2, -1.5], [0.5, 1, 2], (low, high) =>
  [1, 1.5, 2].map((im) => [low, high, -im, im]),
).flat();

/** The set is the same upside down, so the order of the rows cannot be told and does not matter. */
function geometryOf(
  { corners: [a, b, c, d], isTransposed, radius }: Guess,
  placement: Placement,
  imPlacement = placement,
): Geometry {
  const [re, im] = [placement, imPlacement].map((own) => samplingOf(own, true));
  return {
    precision: 'f64',
    radius,
    isTransposed,
    axes: { re, im, swapsSides: false, bounds: { re: [a, b], im: [c, d] } },
  };
}

/** Moves the bounds for as long as that helps, in ever smaller steps. */
function climb(start: Guess, score: (guess: Guess) => number, from: number, to: number): Guess {
  let [best, bestScore] = [start, score(start)];
  for (let size = from, tries = 0; size > to && tries < 60; tries++) {
    const before = best;
    for (const move of MOVES) {
      const next = { ...best, corners: best.corners.map((bound, k) => bound + size * move[k]) };
      const nextScore = score(next);
      if (nextScore > bestScore) [best, bestScore] = [next, nextScore];
    }
    if (best === before) size /= 2;
  }
  return best;
}

/** People write round numbers, and a bound may well be one of those in the file. */
function roundest(value: number, tolerance: number, written: readonly number[]): number {
  const units = [1, 0.5, 0.25, 0.1, 0.05, 0.125, 0.01, 0.005, 0.001];
  const rounded = units.map((unit) => Number((Math.round(value / unit) * unit).toFixed(3)));
  const own = sort(
    written.map((n) => Math.sign(value) * n),
    (n) => Math.abs(n - value),
  );
  return ([...own, ...rounded].find((near) => Math.abs(near - value) <= tolerance) ?? value) + 0;
}

function withSquarePixels(
  guess: Guess,
  shape: number,
  exact: Corners,
  numbers: readonly number[],
): Guess[] {
  const [a, b, c, d] = guess.corners;
  const [re, im] = [0, 2].map((k) => roundest((exact[k] + exact[k + 1]) / 2, 0.02, numbers));
  const [tall, wide] = [(b - a) * shape, (d - c) / shape];
  return [
    [a, b, im - tall / 2, im + tall / 2],
    [a, b, c, c + tall],
    [a, b, d - tall, d],
    [re - wide / 2, re + wide / 2, c, d],
    [a, a + wide, c, d],
  ]
    .filter((corners) => corners.every((bound, k) => Math.abs(bound - exact[k]) < 0.03))
    .map((corners) => ({ ...guess, corners }));
}

/** Numbers that stand side by side in the code may be four bounds, or a centre and a size. */
function writtenViews(signed: readonly number[], shape: number): Corners[] {
  const small = signed.filter((n) => Math.abs(n) <= 5).slice(0, 80);
  const views = small.flatMap((a, k) => {
    const [b, c, d] = small.slice(k + 1);
    const around = [c, c / 2].map((half) => [
      a - half,
      a + half,
      b - half * shape,
      b + half * shape,
    ]);
    return [[a, b, c, d], [a, c, b, d], [a, b, d, c], [a, c, d, b], ...around];
  });
  return views
    .filter(([a, b, c, d]) => a < b && c < d)
    .flatMap(([a, b, c, d]) => [
      [a, b, c, d],
      [a, b, -d, -c],
    ]);
}

/** The search finds a view that shows much of the set. Any other must be in the code, or be asked for. */
export function viewsFor(
  probe: Drawing,
  radii: readonly Geometry['radius'][],
  numbers: readonly number[],
  asked?: Bounds,
  signed: readonly number[] = [],
): Geometry[] {
  const [width, height] = [probe.sent.re.length, probe.sent.im.length];
  const transposings = width === height ? [false, true] : [false];
  const score = (guess: Guess): number => agreement(probe, geometryOf(guess, 'inclusive'));
  const starts = cross(STARTS, transposings, (corners, isTransposed) => ({
    corners,
    isTransposed,
    radius: radii[0],
  }));
  const rough = greatest(
    sort(starts, (guess) => -score(guess))
      .slice(0, 4)
      .map((guess) => climb(guess, score, 0.25, 0.01)),
    score,
  )!;
  const fine = climb(
    greatest(
      radii.map((radius) => ({ ...rough, radius })),
      score,
    )!,
    score,
    0.02,
    0.0005,
  );

  const written = greatest(
    cross(writtenViews(signed, height / width), transposings, (corners, isTransposed) => ({
      corners,
      isTransposed,
      radius: fine.radius,
    })),
    score,
  );
  const boundsUnder = (placement: Placement, [first, last]: Corners, side: number): Corners => {
    const step = (last - first) / (side - 1);
    const shift = SHIFT[placement];
    return [first - shift * step, last + (placement === 'inclusive' ? 0 : 1 - shift) * step];
  };
  const placements = PLACEMENTS.flatMap((placement) => [
    [placement, placement],
    ...(placement === 'half-open' ? [[placement, PLACEMENTS[3]]] : []),
  ]);
  return placements.flatMap(([re, im]) => {
    const exact = [
      ...boundsUnder(re, fine.corners.slice(0, 2), width),
      ...boundsUnder(im, fine.corners.slice(2), height),
    ];
    const found = cross(
      [0.12, 0.04, 0.02, 0.01, 0.005, 0.002],
      [numbers, []],
      (tolerance, written) => ({
        ...fine,
        corners: exact.map((bound) => roundest(bound, tolerance, written)),
      }),
    );
    const told = asked
      ? cross([asked.im, [-asked.im[1], -asked.im[0]]], transposings, (ims, isTransposed) => ({
          corners: [...asked.re, ...ims],
          isTransposed,
          radius: radii[0],
        }))
      : [];
    // Many programs fix one axis, and let the other follow so that the pixels are square.
    const shapes =
      re === 'inclusive' ? [height / width, (height - 1) / (width - 1)] : [height / width];
    const squared =
      width === height
        ? []
        : found.flatMap((guess) =>
            shapes.flatMap((shape) => withSquarePixels(guess, shape, exact, numbers)),
          );
    // A program with a fixed size may have lost its last row and column through an off-by-one mistake.
    const cropped =
      probe.sent.every === undefined || re !== 'half-open'
        ? []
        : found.map(({ corners: [a, b, c, d], ...guess }) => ({
            ...guess,
            corners: [a, b - (b - a) / (width + 1), c, d - (d - c) / (height + 1)],
          }));
    const all = [...found, ...cropped, ...told, ...(written ? [written] : []), ...squared];
    return uniqueBy(all, (guess) => JSON.stringify(guess)).map((guess) =>
      geometryOf(guess, re, im),
    );
  });
}
