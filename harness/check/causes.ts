// Searches for the simplest model that gives a wrong kernel's values. Its differences from the model
// that the kernel was held to are the causes. Candidates are tried on a sample of the pixels, and one
// that fits must then account for every pixel. So no cause is named that the values do not bear out.
import { cross, min } from 'd3-array';
import { type Comparison, compare, gridFor, isOneSided } from './comparison.js';
import { interiorOf, OUR_COUNTING } from './counting.js';
import { UNWRITTEN } from './counts.js';
import { spread, valuesOf } from './drawing.js';
import {
  bracketTests,
  fitCounting,
  misfitsOf,
  straysIn,
  type Tally,
  tallyAt,
} from './fit-counting.js';
import { type Geometry, type Model, modelGrid, radiusOf } from './model.js';
import { radiiFrom, stepAt, stepsOn } from './quick-steps.js';
import { isSmallShare } from './rounding.js';

const ATTEMPTS = 6;
const SAMPLE_STEPS = 2e6;
const NOISE =
  'rounding noise, as from fast-math or fused multiply-add. To time it anyway, add --approximate NAME';
const BOTH = [false, true];

function differences(
  { model: held, limit, drawing }: Comparison,
  found: Model,
  hasBounded: boolean,
): string[] {
  const [was, now] = [held.counting, found.counting];
  const [radius, heldRadius] = [found, held].map((one) => radiusOf(one, drawing.sent));
  const [bounded, heldBounded] = [now, was].map((one) => interiorOf(one, limit));
  const [offset, tests] = [now.offset - was.offset, limit + now.extraTests];
  const isCut = now.extraTests < -1;
  const by = Math.abs(offset) === 1 ? 'one' : Math.abs(offset);
  const all: [applies: unknown, cause: string][] = [
    [
      !found.isTransposed !== !held.isTransposed,
      'the picture is transposed: the count of row j, column i belongs at j * width + i',
    ],
    [found.flipsRows, 'the picture is flipped top to bottom: row 0 is the top, at im[0]'],
    [found.flipsColumns, 'the picture is flipped left to right'],
    [
      offset < 0,
      `every count is off by ${by}, too low, as when z starts at c or the test comes after the step`,
    ],
    [offset > 0, `every count is off by ${by}, too high, as when counting starts at 1`],
    [
      isCut,
      `the loop is cut short after about ${Math.abs(bounded - tests) <= 2 ? bounded : tests} of ${limit} iterations`,
    ],
    [
      !isCut && offset === 0 && bounded === heldBounded && now.extraTests < was.extraTests,
      'the loop ends one iteration early',
    ],
    [
      hasBounded && bounded !== heldBounded && !(isCut && bounded > 0),
      `bounded pixels hold ${bounded === limit - 1 ? `maxIterations − 1 (${bounded})` : bounded} where they should hold ${heldBounded}`,
    ],
    [
      radius !== heldRadius,
      `the escape radius is ${Number(radius.toPrecision(6))}, not ${heldRadius}${radius === Math.sqrt(heldRadius) ? ': compare |z|² with the square of the radius' : ''}`,
    ],
    [found.isInclusive && !held.isInclusive, 'the escape test uses ≥ where it should use >'],
    [
      found.precision !== held.precision,
      `it computes in ${found.precision} where ${held.precision} was asked for`,
    ],
    [
      drawing.sent.julia && now.first > was.first,
      'the escape test comes after the step, so the starting z is never tested',
    ],
  ];
  return all.filter(([applies]) => applies).map(([, cause]) => cause);
}

class Search {
  readonly #sample: number[];

  constructor(private readonly wrong: Comparison) {
    const count = Math.max(200, Math.min(2000, Math.floor(SAMPLE_STEPS / wrong.limit)));
    const { differing, steps } = wrong;
    this.#sample = [
      ...spread(steps.length, count),
      ...spread(differing.length, 30).map((k) => differing[k]),
    ];
  }

  #tally(geometry: Geometry): Tally[] {
    const { drawing, limit } = this.wrong;
    const grid = modelGrid(drawing.sent, geometry, limit + 2);
    const values = valuesOf(drawing.pixels, grid, geometry);
    const written = this.#sample.filter((p) => values[p] !== UNWRITTEN);
    return tallyAt(written, (p) => stepAt(grid, p), values, limit);
  }

  /**
   * Keeps the geometries under which pixels with the same step most often have the same value. That test
   * works whichever way the kernel counts.
   */
  #likeliest(candidates: readonly Geometry[], most: number): Geometry[] {
    const strays = candidates.map((one) => straysIn(this.#tally(one)));
    return candidates.filter((_, k) => strays[k] <= 1.2 * min(strays)! + 2).slice(0, most);
  }

  *#models(): Generator<{ model: Model; tally: Tally[] }> {
    const { model: held, drawing, limit } = this.wrong;
    const layouts = held.axes
      ? [held]
      : cross(BOTH, BOTH, BOTH, (isTransposed, flipsColumns, flipsRows) => ({
          ...held,
          isTransposed,
          flipsColumns,
          flipsRows,
        }));
    const own = radiusOf(held, drawing.sent);
    const radii = [held.radius, Math.sqrt(own), own * own, 1, 1.5, 2.5, ...radiiFrom([])];
    const placed = this.#likeliest(layouts, 4);
    const [{ radius }] = this.#likeliest(
      radii.map((one) => ({ ...placed[0], radius: one })),
      1,
    );
    const precisions = [held.precision, held.precision === 'f64' ? 'f32' : 'f64'] as const;
    for (const [layout, precision, isInclusive] of cross(placed, precisions, [
      !!held.isInclusive,
      true,
    ])) {
      const geometry = { ...layout, radius, precision, isInclusive };
      const tally = this.#tally(geometry);
      if (tally.length === 0) return;
      const { atMost } = bracketTests(tally, limit + 2);
      // A loop that seems to stop within 3 steps writes one value nearly everywhere. We do not report that as
      // a loop that is cut short.
      const extras = [
        held.counting.extraTests,
        0,
        1,
        -1,
        2,
        ...(atMost > 3 ? [atMost - limit] : []),
      ];
      yield {
        model: { ...held, ...geometry, counting: fitCounting(tally, held.counting.shade, extras) },
        tally,
      };
    }
  }

  /**
   * Whether the model gives every written value, allowing for rounding if `mayBeNoisy`. If it does not, some
   * pixels that differ join the sample, so that the next attempt takes them into account.
   */
  #bearsOut(model: Model, mayBeNoisy: boolean): boolean {
    const { drawing } = this.wrong;
    const comparison = compare(drawing, model, stepsOn(gridFor(drawing.sent, model)));
    const differing = comparison.differing.filter((p) => comparison.values[p] !== UNWRITTEN);
    const isNoise =
      mayBeNoisy &&
      isSmallShare(differing.length, comparison.steps.length) &&
      !isOneSided(comparison) &&
      differing.every((p) => comparison.rule.isRounding(p));
    if (differing.length === 0 || isNoise) return true;
    this.#sample.push(...spread(differing.length, 30).map((k) => differing[k]));
    return false;
  }

  run(): string[] | undefined {
    let candidates: { model: Model; misfits: number; causes: string[] }[] = [];
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      candidates = [...this.#models()]
        .map(({ model, tally }) => ({
          model,
          misfits: misfitsOf(tally, model.counting),
          causes: differences(
            this.wrong,
            model,
            tally.some(({ step, limit }) => step >= limit + 2),
          ),
        }))
        .sort((a, b) => a.causes.length - b.causes.length);
      const exact = candidates.find(({ misfits, causes }) => misfits === 0 && causes.length > 0);
      if (!exact) break;
      if (this.#bearsOut(exact.model, false)) return exact.causes;
    }
    // No model fits exactly, so try rounding noise. We try only the precision that was asked for, because we
    // blame f32 only when it reproduces the values exactly.
    const near = candidates.filter(
      ({ model, misfits }) =>
        model.precision === this.wrong.model.precision && misfits < this.#sample.length / 2,
    );
    const noisy = near.slice(0, 2).find(({ model }) => this.#bearsOut(model, true));
    return (
      noisy && [...noisy.causes, ...(this.wrong.model.counting === OUR_COUNTING ? [NOISE] : [])]
    );
  }
}

/** The causes that together give every written value, or nothing if no usual ones do. */
export function explain(wrong: Comparison): string[] | undefined {
  const causes = new Search(wrong).run();
  return causes?.length ? causes : undefined;
}
