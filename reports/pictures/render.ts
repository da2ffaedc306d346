// From counts to a file, in strips.
import { dirname } from 'node:path';
import type { CountSource } from '../../harness/render/counts.js';
import { Draft } from '../../system/draft.js';
import { InputError, messageOf } from '../../system/errors.js';
import { ensureWritable } from '../../system/folders.js';
import { VERSION } from '../../system/version.js';
import { complex, counted } from '../words/numbers.js';
import { paletteOf } from './maps.js';
import { type Colouring, openPainter, type Painter, toGrey, toRgb } from './painter.js';
import { writePng } from './png.js';
import { npy, pbm, pgm, writeRaw } from './raw.js';
import { fitScale } from './scale.js';
import type { Style } from './style.js';

export interface Job {
  readonly file: string;
  readonly style: Style;
  /** The one that makes this picture, which a PNG records. */
  readonly command: string;
  readonly signal?: AbortSignal;
}

async function writeColours(
  source: CountSource,
  { style, command }: Job,
  draft: Draft,
  colouring: Colouring,
  painter: Painter,
): Promise<void> {
  const { picture } = source;
  const text = { Software: `mandelbench ${VERSION}`, Comment: command };
  async function* painted(): AsyncGenerator<Uint8Array> {
    for await (const strip of source.strips()) {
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
  const figure = new Figure(source.grid, colouring, title.replaceAll('-', '−'));
  return writePng(
    { width: figure.width, height: figure.height, text },
    figure.around(painted()),
    write,
  );
}

async function fill(draft: Draft, source: CountSource, job: Job): Promise<void> {
  const { format, gamma, map, smooth, shade } = job.style;
  const { width, height, maxIterations } = source.picture;
  if (format === 'npy' || format === 'pbm')
    return writeRaw({ npy, pbm }[format](width, height), source, draft);

  const scale = fitScale(job.style.scale, gamma, await source.preview(), maxIterations);
  const colouring = { scale, palette: await paletteOf(map), smooth, shade };
  const painter = await openPainter(colouring, maxIterations, job.signal);
  try {
    if (format === 'png') return await writeColours(source, job, draft, colouring, painter);
    const grey = pgm(width, height, async (strip) => toGrey(await painter.paint(strip), painter));
    // The light comes from one side, so a shaded row is not the same as its mirror image.
    await writeRaw(grey, shade ? { ...source, mirror: undefined } : source, draft);
  } finally {
    await painter.close?.();
  }
}

function draftOf(file: string): Draft {
  ensureWritable(dirname(file));
  try {
    return new Draft(file);
  } catch (error) {
    throw new InputError(`${messageOf(error).replace(/\.$/, '')}; choose another --out.`);
  }
}

/** If it fails, whatever had the file's name stays as it was. */
export async function writePicture(source: CountSource, job: Job): Promise<void> {
  const draft = draftOf(job.file);
  try {
    await fill(draft, source, job);
    draft.keep();
  } finally {
    draft.discard();
  }
}
