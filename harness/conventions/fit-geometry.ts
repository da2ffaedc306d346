// Finds which points a kernel computed, and with which radius. Whatever the kernel writes for a pixel depends
// only on the step at which the orbit escapes. So the right geometry is the one whose steps best predict the
// kernel's values.
import { bisectLeft, cross, greatest, range, sort, sum } from 'd3-array';
import type { Pixels } from '../../strategies/loaders/pixels.js';
import { type Drawing, valuesIn } from '../check/drawing.js';
import { type Stepper, stepsOn } from '../check/quick-steps.js';
import { PLACEMENTS, samplingOf } from '../check/sampling.js';
import { type Geometry, type Layout, modelGrid, placerOf } from '../check/model.js';

/** Longer orbits are few, and cost more than they tell about the geometry. */
export const LONGEST_ORBIT = 64;

/** With more different values than this, a picture is smooth, and is read in this many shades. */
const [MOST_KINDS, SHADES] = [160, 40];

const ranks = new WeakMap<Pixels, { ranked: Uint32Array; kinds: number }>();

/** Each distinct value as a small number. A smooth picture's go by the order of their brightness. */
function ranksOf(pixels: Pixels): { ranked: Uint32Array; kinds: number } {
  if (!ranks.has(pixels)) {
    const { values, channels } = pixels;
    const keys = Array.from(valuesIn(pixels));
    const kinds = new Map([...new Set(keys)].map((key, k) => [key, k]));
    const lightOf = (p: number): number =>
      sum(range(channels), (k) => (k + 1) * values[p * channels + k]);
    const lights = keys.map((_, p) => lightOf(p));
    const sorted = sort(lights);
    ranks.set(
      pixels,
      kinds.size <= MOST_KINDS
        ? { ranked: Uint32Array.from(keys, (key) => kinds.get(key)!), kinds: kinds.size }
        : {
            ranked: Uint32Array.from(lights, (n) => (SHADES * bisectLeft(sorted, n)) / keys.length),
            kinds: SHADES,
          },
    );
  }
  return ranks.get(pixels)!;
}

/** The share of the values' entropy that the steps account for: 1 if they settle every value. */
export function agreement(
  { sent, pixels: drawn }: Drawing,
  geometry: Geometry,
  stepper: Stepper = stepsOn,
): number {
  const grid = modelGrid(sent, geometry, LONGEST_ORBIT);
  const { ranked, kinds } = ranksOf(drawn);
  const placeOf = placerOf(grid, geometry);
  const [joint, bySteps, byValues] = [(LONGEST_ORBIT + 1) * kinds, LONGEST_ORBIT + 1, kinds].map(
    (n) => new Uint32Array(n),
  );
  let pixels = 0;
  stepper(grid).forEach((step, p) => {
    // Skip the real axis. There, a tiny rounding error in the sample decides whether an orbit escapes.
    if (Math.abs(grid.im[Math.floor(p / grid.re.length)]) < 1e-6) return;
    pixels++;
    const value = ranked[placeOf(p)];
    joint[step * kinds + value]++;
    bySteps[step]++;
    byValues[value]++;
  });
  const entropy = (tally: Uint32Array): number =>
    tally.reduce((sum, n) => (n > 0 ? sum - n * Math.log(n / pixels) : sum), 0);
  return 1 - (entropy(joint) - entropy(bySteps)) / entropy(byValues) || 0;
}

const SAMPLINGS = (usualIsRising: boolean): ReturnType<typeof samplingOf>[] =>
  cross([usualIsRising, !usualIsRising], PLACEMENTS, (isRising, placement) =>
    samplingOf(placement, isRising),
  );

/** Of a kernel that takes its view. The plainest come first. */
export const LAYOUTS: readonly Required<Pick<Layout, 'axes' | 'isTransposed'>>[] = [
  false,
  true,
].flatMap((swapsSides) =>
  [false, true].flatMap((isTransposed) =>
    cross(SAMPLINGS(true), SAMPLINGS(false), (re, im) => ({
      axes: { re, im, swapsSides },
      isTransposed,
    })),
  ),
);

/** The candidates that agree best, and all that come close, in the order given. */
export function closest<C extends Geometry>(
  probe: Drawing,
  candidates: readonly C[],
  most: number,
): C[] {
  const scored = candidates.map((geometry) => ({ geometry, score: agreement(probe, geometry) }));
  const best = greatest(scored, ({ score }) => score)?.score ?? 0;
  const kept = scored
    .filter(({ score }) => score > best - 0.03)
    .sort((a, b) => b.score - a.score)
    .slice(0, most);
  return scored.filter((one) => kept.includes(one)).map(({ geometry }) => geometry);
}

/** The few likeliest geometries. The radius hardly moves the set itself, so the rest is chosen first. */
export function fitGeometry(
  probe: Drawing,
  candidates: readonly Geometry[],
  radii: readonly Geometry['radius'][],
): Geometry[] {
  const withRadii = (some: readonly Geometry[]): Geometry[] =>
    cross(some, radii, (geometry, radius) => ({ ...geometry, radius }));
  const [{ radius }] = closest(probe, withRadii(closest(probe, candidates, 4)), 1);
  const best = closest(
    probe,
    candidates.map((geometry) => ({ ...geometry, radius })),
    8,
  );
  return closest(probe, withRadii(best), 40);
}
