// The box-counting dimension of the outline in an image, or of a scene's bounded set.
import { basename } from 'node:path';
import { linearRegression, sum, sumNthPowerDeviations } from 'simple-statistics';
import type { CountSource } from '../../harness/render/counts.js';
import { SCENE_SETTINGS, flagOf, type Study } from '../../harness/settings/catalogue.js';
import { choiceOf, numberIn, refuse, wholeIn } from '../../harness/settings/values.js';
import { InputError } from '../../system/errors.js';
import { BoxCounter, countMixed, DARK, type Level, LIGHT, MIXED, OUTSIDE } from './boxes.js';
import { openImage } from './image.js';

export interface BoxFlags {
  readonly threshold?: string;
  readonly outside?: string;
  readonly minBox?: string;
  readonly maxBox?: string;
}

export interface Measurement {
  readonly name: string;
  readonly counter: BoxCounter;
  /** The largest first. */
  readonly levels: readonly Level[];
  readonly counts: readonly number[];
  readonly dimension: number;
  /** The standard error of the slope. Two sizes give none. */
  readonly error?: number;
  /** The logarithm of the fitted count of boxes one pixel wide. */
  readonly intercept: number;
  readonly warning?: string;
}

function boxSize(flag: string, text: string): number {
  const size = wholeIn(flag, text, 2, 2 ** 20);
  return Number.isInteger(Math.log2(size))
    ? size
    : refuse(flag, text, 'a power of two, such as 4 or 256');
}

function boxRange(
  name: string,
  width: number,
  height: number,
  { minBox = '4', maxBox }: BoxFlags,
): [number, number] {
  const smallest = boxSize('min-box', minBox);
  const fitting = 2 ** Math.floor(Math.log2(Math.min(width, height)));
  const largest = maxBox === undefined ? fitting : boxSize('max-box', maxBox);
  if (maxBox !== undefined && largest > fitting)
    refuse('max-box', maxBox, `a size that fits ${width}×${height}, such as ${fitting}`);
  if (maxBox !== undefined && largest <= smallest)
    refuse('max-box', maxBox, `a size above the smallest box, ${smallest}`);
  if (largest <= smallest)
    throw new InputError(
      `${name} is too small, at ${width}×${height}: two sizes of box need at least ${2 * smallest} pixels each way.`,
    );
  return [smallest, largest];
}

function fit(name: string, counter: BoxCounter, levels: readonly Level[]): Measurement {
  const counts = levels.map(countMixed);
  // An outline that runs along the edges of the boxes is in none of them, and 0 has no logarithm.
  const points = levels.flatMap(({ size }, k) =>
    counts[k] > 0 ? [[Math.log(size), Math.log(counts[k])]] : [],
  );
  if (points.length < 2)
    throw new InputError(
      `${name} has no outline to measure: at fewer than two sizes does a box hold both dark and light.`,
    );
  const { m, b } = linearRegression(points);
  const squares = sum(points.map(([x, y]) => (y - m * x - b) ** 2));
  const error = Math.sqrt(
    squares /
      (points.length - 2) /
      sumNthPowerDeviations(
        points.map(([x]) => x),
        2,
      ),
  );
  return {
    name,
    counter,
    levels,
    counts,
    dimension: 0 - m,
    error: points.length > 2 ? error : undefined,
    intercept: b,
  };
}

async function count(
  name: string,
  { width, height }: { width: number; height: number },
  flags: BoxFlags,
  addRows: (counter: BoxCounter) => Promise<void>,
  whyBlank: (isDark: boolean) => string,
): Promise<Measurement> {
  const outside =
    OUTSIDE[choiceOf('--outside', flags.outside ?? 'ignore', ['ignore', 'light', 'dark'])];
  const [smallest, largest] = boxRange(name, width, height, flags);
  const counter = new BoxCounter(width, height, smallest);
  await addRows(counter);
  if (counter.contents !== MIXED)
    throw new InputError(`${name} is blank: ${whyBlank(counter.contents === DARK)}.`);
  return fit(name, counter, counter.levels(largest, outside).reverse());
}

export async function measureImage(
  file: string,
  flags: BoxFlags,
  study: Study = {},
): Promise<Measurement> {
  const stray = SCENE_SETTINGS.find((name) => study[name] !== undefined);
  if (stray)
    throw new InputError(
      `--${flagOf(stray)} describes a scene: give either that or an image, not both.`,
    );
  const threshold = numberIn('threshold', flags.threshold ?? 0.5, 0, 1);
  // 1 − grey/255 is rounded, and must not fall just short of a threshold that it equals.
  const shadeOf = new Uint8Array(256).map((_, grey) =>
    1 - grey / 255 >= threshold - 1e-12 ? DARK : LIGHT,
  );
  const image = await openImage(file);
  const addRows = async (counter: BoxCounter): Promise<void> => {
    for (const row of await image.greyRows()) {
      for (let i = 0; i < row.length; i++) row[i] = shadeOf[row[i]];
      counter.addRow(row);
    }
  };
  const whyBlank = (isDark: boolean): string =>
    `every pixel is ${isDark ? 'dark' : 'light (or transparent)'} at --threshold ${threshold}, so try a ${isDark ? 'higher' : 'lower'} one`;
  const measurement = await count(basename(file), image, flags, addRows, whyBlank);
  const { command } = image;
  const showsOnlyTheSet =
    !command || (/--colormap gr[ae]y/i.test(command) && !/--(axes|shade)/.test(command));
  const warning = `the dark pixels of ${basename(file)} are not only the set. Measure the scene itself, or render it to a .pbm.`;
  return showsOnlyTheSet ? measurement : { ...measurement, warning };
}

export async function measureScene(source: CountSource, flags: BoxFlags): Promise<Measurement> {
  if (flags.threshold !== undefined)
    throw new InputError(
      "--threshold is for an image: a scene's dark pixels are its bounded ones.",
    );
  const { picture } = source;
  const addRows = async (counter: BoxCounter): Promise<void> => {
    const row = new Uint8Array(picture.width);
    for await (const { counts } of source.strips()) {
      for (let p = 0; p < counts.length;) {
        for (let i = 0; i < row.length; i++)
          row[i] = counts[p++] >= picture.maxIterations ? DARK : LIGHT;
        counter.addRow(row);
      }
    }
  };
  const whyBlank = (isDark: boolean): string =>
    isDark
      ? 'every pixel is bounded, so try a wider view or more iterations'
      : 'no pixel is bounded, so try another view or fewer iterations';
  return count(picture.name, picture, flags, addRows, whyBlank);
}
