// From a scene to a file, in strips.
import { commandLine } from '../../harness/results/command.js';
import { type Opened, openStrategy } from '../../harness/run/compute.js';
import { isTooDeep } from '../../harness/scenes/axes.js';
import type { Scene } from '../../harness/scenes/scenes.js';
import type { Study } from '../../harness/settings/catalogue.js';
import { onePicture } from '../../harness/settings/pictures.js';
import type { Precision } from '../../strategies/contract.js';
import { BEST } from '../../strategies/index.js';
import { VERSION } from '../../strategies/system/version.js';
import { Draft } from './draft.js';
import { complex, counted } from '../words/numbers.js';
import { paletteOf } from './maps.js';
import { type Colouring, openPainter, type Painter, toGrey, toRgb } from './painter.js';
import { writePng } from './png.js';
import { fitScale } from './scale.js';
import { npy, pbm, pgm, writeRaw } from './raw.js';
import { previewOf, stripsOf, type Watcher } from './strips.js';
import { type Style, type StyleFlags, styleOf } from './style.js';

export interface Rendered {
  readonly file: string;
  readonly scene: string;
  readonly width: number;
  readonly height: number;
  readonly strategy: string;
  readonly precision: Precision;
  readonly label?: string;
}

interface Job {
  readonly picture: Scene;
  readonly style: Style;
  readonly command: string;
  readonly opened: Opened;
  readonly draft: Draft;
  readonly watcher: Watcher;
}

async function writeColours(
  { picture, style, command, opened, draft, watcher }: Job,
  colouring: Colouring,
  painter: Painter,
): Promise<void> {
  const text = { Software: `mandelbench ${VERSION}`, Comment: command };
  async function* painted(): AsyncGenerator<Uint8Array> {
    for await (const strip of stripsOf(opened, watcher)) {
      const pixels = await painter.paint(strip);
      yield style.axes ? toRgb(pixels, painter) : pixels;
    }
  }
  const write = (bytes: Uint8Array): void => draft.write(bytes);
  if (!style.axes)
    return writePng({ ...picture, palette: painter.palette, text }, painted(), write);

  const { Figure } = await import('./figure.js');
  const { julia } = picture.view;
  const title = `${julia ? `Julia set of ${complex(...julia)}` : 'Mandelbrot set'}, ${counted(picture.maxIterations, 'iteration')}`;
  const figure = new Figure(opened.grid, colouring, title.replaceAll('-', '−'));
  return writePng(
    { width: figure.width, height: figure.height, text },
    figure.around(painted()),
    write,
  );
}

async function writePicture(job: Job): Promise<void> {
  const { picture, style, opened, draft, watcher } = job;
  const { width, height, maxIterations } = picture;
  // Only for the strategy whose idea includes it: any other is rendered to see what it computes.
  const mirrors = opened.isBuiltIn && opened.name === BEST && !style.shade;
  if (style.format === 'npy' || style.format === 'pbm')
    return writeRaw({ npy, pbm }[style.format](width, height), opened, draft, watcher, mirrors);

  const scale = fitScale(style.scale, style.gamma, await previewOf(opened), maxIterations);
  const colouring = {
    scale,
    palette: await paletteOf(style.map),
    smooth: style.smooth,
    shade: style.shade,
  };
  const painter = await openPainter(colouring, maxIterations, watcher.signal);
  try {
    if (style.format === 'png') return await writeColours(job, colouring, painter);
    await writeRaw(
      pgm(width, height, async (strip) => toGrey(await painter.paint(strip), painter)),
      opened,
      draft,
      watcher,
      mirrors,
    );
  } finally {
    await painter.close?.();
  }
}

export async function render(
  study: Study,
  flags: StyleFlags,
  file: string,
  watcher: Watcher & { tooDeep?(scene: string, precision: Precision): void } = {},
): Promise<Rendered> {
  const style = styleOf(file, flags);
  const { picture, precision } = onePicture(study, Infinity);
  const command = commandLine('render', { ...study, ...flags });
  const draft = new Draft(file);
  return draft.complete(async () => {
    const opened = await openStrategy(study, picture, precision);
    const { name: strategy, kernel, grid } = opened;
    try {
      if (isTooDeep(grid)) watcher.tooDeep?.(picture.name, grid.precision);
      await writePicture({ picture, style, command, opened, draft, watcher });
    } finally {
      await kernel.close?.();
    }
    const { name: scene, width, height } = picture;
    return { file, scene, width, height, strategy, precision: grid.precision, label: kernel.label };
  });
}
