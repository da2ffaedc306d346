// The rule for smooth colours. We sort the pixels by their smooth (fractional) counts, and expect the colour
// to change little from each pixel to the next. A repeating palette may jump where it starts again, but the
// pixels after that jump stay near the new colour. A wrong pixel shows as a jump away and a jump straight
// back.
import { placerOf } from './model.js';
import { smoothCount } from './rounding.js';
import { errorsOf, isUncertain, type Laid, paletteOf, type Rule } from './rules.js';

/** A smooth count that rounding could have moved further than this says nothing of its pixel's value. */
const LARGEST_ERROR = 0.05;
/** The slope of the palette is measured over this much of a count. */
const STRIDE = 0.25;
/** How much steeper than that it may be in between. */
const STEEPER = 4;
/**
 * Up to this many pixels between two jumps count as wrong. In a symmetric picture, each wrong pixel appears
 * twice.
 */
const FEW = 4;

/** How far apart two pixels' values are, and how much of that may be their being rounded. */
function metricOf({ drawing, grid, model }: Laid): {
  distance: (p: number, q: number) => number;
  quantum: number;
} {
  const { values, channels } = drawing.pixels;
  const placeOf = placerOf(grid, model);
  const isWhole = !(values instanceof Float64Array) || values.every((value) => !(value % 1));
  // One large whole number is a colour with its channels packed, as in 0xRRGGBB.
  const isPacked =
    channels === 1 && isWhole && (values as Float64Array).some((n) => Math.abs(n) > 0xffff);
  const channelOf = (p: number, k: number): number =>
    isPacked ? (values[p] >>> (8 * k)) & 255 : values[p * channels + k];
  return {
    quantum: isWhole ? 1 : 0,
    distance(p, q) {
      let most = 0;
      for (let k = 0; k < (isPacked ? 4 : channels); k++) {
        const [a, b] = [channelOf(placeOf(p), k), channelOf(placeOf(q), k)];
        if (!Object.is(a, b))
          most = Math.max(most, Math.abs(a - b) - 1e-6 * Math.abs(a) || Infinity);
      }
      return most;
    },
  };
}

export function smoothRule(laid: Laid): Rule {
  const { grid, steps, values, limit } = laid;
  const interior = paletteOf(laid, (step) => step === grid.maxIterations).get(grid.maxIterations);
  const [counts, errors] = [new Float64Array(steps.length), new Float32Array(steps.length)];
  const own = errorsOf(laid);
  const ordered: number[] = [];
  for (let p = 0; p < steps.length; p++) {
    // Near the limit a pixel may look bounded already. Whether too many do is for the caller to say.
    if (steps[p] === grid.maxIterations || (steps[p] > 0.9 * limit - 2 && values[p] === interior))
      continue;
    // Many loops begin to test only at the second iterate, and so shade these in another way.
    if (steps[p] < 2) continue;
    [counts[p], errors[p]] = smoothCount(grid, p, steps[p], ...own);
    if (errors[p] < LARGEST_ERROR) ordered.push(p);
  }
  ordered.sort((p, q) => counts[p] - counts[q]);

  const { distance, quantum } = metricOf(laid);
  const slopes: number[] = [];
  for (let [k, from] = [0, ordered[0]]; k < ordered.length; k++) {
    const gap = counts[ordered[k]] - counts[from];
    // Pixels that are wrongly called bounded must not make the palette seem steep.
    if (gap < STRIDE || values[ordered[k]] === interior) continue;
    slopes.push(distance(from, ordered[k]) / gap);
    from = ordered[k];
  }
  const slope = STEEPER * slopes.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0);
  const isJump = (p: number, q: number): boolean =>
    distance(p, q) > quantum + slope * (counts[q] - counts[p] + errors[p] + errors[q] + 1e-6);

  const strays = new Uint8Array(steps.length);
  for (let [k, start] = [1, 0]; k < ordered.length; k++) {
    if (!isJump(ordered[k - 1], ordered[k])) continue;
    if (start > 0 && k - start <= FEW) for (let n = start; n < k; n++) strays[ordered[n]] = 1;
    start = k;
  }
  return {
    interior,
    fits: (p) => (steps[p] === grid.maxIterations ? values[p] === interior : !strays[p]),
    isRounding: (p) => steps[p] === grid.maxIterations && isUncertain(laid, p),
    expected: (p) => (steps[p] === grid.maxIterations ? interior : undefined),
  };
}
