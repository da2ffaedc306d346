// Conventions in words: one phrase for each way in which a kernel's picture differs from ours.
import { type Counting, hasPalette, type Shade } from './counting.js';
import { NOTHING } from './drawing.js';
import type { Axes, Model } from './model.js';

type Phrase = string | false | undefined;

const show = (n: number): string =>
  n === NOTHING ? 'no number' : String(Number(n.toPrecision(5))).replace('-', '−');

function outputWords(shade: Shade, inside: number): Phrase {
  if (shade.kind === 'in-or-out')
    return `in or out: ${show(inside)} inside, ${show(shade.outside)} outside`;
  if (shade.kind === 'scaled')
    return `counts are scaled to ${shade.isReversed ? `${shade.full}–0` : `0–${shade.full}`}`;
  return shade.kind === 'countdown' && 'it counts down from the limit';
}

function countingWords(
  { shade, first, offset, extraTests, interior }: Counting,
  limit?: number,
): Phrase[] {
  const beyond = interior.followsLimit ? interior.value : interior.value - (limit ?? NaN);
  const mark =
    Math.abs(beyond) <= 2
      ? `the limit ${beyond < 0 ? '−' : '+'} ${Math.abs(beyond)}`
      : show(interior.value);
  const many = (n: number): string => (Math.abs(n) === 1 ? 'one' : 'two');
  return [
    outputWords(shade, interior.value),
    offset !== 0 &&
      `counts are ${many(offset)} ${offset < 0 ? 'lower' : 'higher'}${offset < 0 ? ' (z starts at c, or the test follows the step)' : ''}`,
    first === 1 && 'the starting z is not tested',
    first === 2 && 'c itself is not tested',
    extraTests !== 0 &&
      `it tests ${many(extraTests)} ${extraTests < 0 ? 'iterate fewer' : extraTests === 1 ? 'more iterate' : 'more iterates'}`,
    shade.kind !== 'in-or-out' && beyond !== 0 && `${mark} marks the interior`,
  ];
}

function axesWords({ re, im, bounds, hasOneStep }: Axes, isF32: boolean): Phrase[] {
  const steppings = [re, im].map(({ stepping }) => stepping);
  return [
    hasOneStep && 'it widens the view to make its pixels square',
    bounds && 'the view is written into the code',
    re.placement === im.placement
      ? re.placement !== 'inclusive' && `samples are ${re.placement}`
      : `samples are ${re.placement} in re, ${im.placement} in im`,
    steppings.some(({ formula }) => formula === 'accumulated') && 'it accumulates its axes',
    !isF32 && steppings.some(({ rounding }) => rounding[2] === 'f32') && 'its axes are in f32',
    im.isRising && !bounds && 'the lowest im comes first',
    !re.isRising && 'the highest re comes first',
  ];
}

/** Such as "needs a multiple of 8". */
export function needsInWords({ square, multiple }: NonNullable<Model['needs']>): string {
  const what = [square && 'a square', multiple && `a multiple of ${multiple}`].filter(Boolean);
  return what.length > 0 ? `needs ${what.join(', and ')}` : 'goes wrong at some sizes';
}

/** `sceneRadius` is the one that our own strategies use on the picture. */
export function wordsOf(model: Model, sceneRadius = 2): string[] {
  const { counting, limit, shownLimit, axes, arrays, radius, precision, needs } = model;
  const isOwnRadius = typeof radius === 'number' && (radius !== 2 || sceneRadius !== 2);
  return [
    ...(hasPalette(counting) ? [] : countingWords(counting, limit)),
    arrays && arrays.channels > 1 && `${arrays.channels} values for each pixel`,
    model.isInclusive && 'the test is ≥',
    isOwnRadius &&
      `the radius is ${show(radius)}${sceneRadius === 2 || sceneRadius === radius ? '' : `, not the scene's ${show(sceneRadius)}`}`,
    limit !== undefined &&
      (model.provedLimit
        ? `its picture proves a limit of ${model.provedLimit} or more`
        : `the limit is ${limit}, in the code`),
    shownLimit !== undefined && `its colours show a limit of only ${shownLimit}`,
    model.julia && 'the Julia constant is in the code',
    ...(axes ? axesWords(axes, precision === 'f32') : []),
    model.isTransposed && 'the picture is transposed',
    precision === 'f32' && 'it computes in f32',
    model.hasFewerDigits && 'it keeps fewer digits than f64',
    needs && `it ${needsInWords(needs)}`,
  ].filter((phrase) => typeof phrase === 'string');
}
