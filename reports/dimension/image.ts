// An image file as rows of grey, as it would look on white paper.
import { readFileSync, statSync } from 'node:fs';
import { MOST_PIXELS } from '../../harness/settings/pictures.js';
import { fileProblem, InputError, messageOf } from '../../system/errors.js';
import { isNetpbm, readNetpbm } from './netpbm.js';

const LARGEST_FILE = 2 ** 31 - 1;

export interface Image {
  readonly width: number;
  readonly height: number;
  /** The `render` command that made it, if one did. */
  readonly command?: string;
  /** Decodes it. Each row is good until the next is asked for. */
  greyRows(): Promise<Iterable<Uint8Array>>;
}

/** ITU-R BT.601's weights, as Pillow uses them. sharp's own grey is linear light, and differs. */
function* lumaRows(data: Buffer, width: number, channels: number): Generator<Uint8Array> {
  const row = new Uint8Array(width);
  for (let p = 0; p < data.length;) {
    if (channels === 1) row.set(data.subarray(p, (p += width)));
    else
      for (let i = 0; i < width; i++, p += channels)
        row[i] = (299 * data[p] + 587 * data[p + 1] + 114 * data[p + 2] + 500) / 1000;
    yield row;
  }
}

async function readWithSharp(bytes: Buffer, name: string): Promise<Image> {
  const { default: sharp } = await import('sharp');
  const refuse = (error: unknown): never => {
    const said = messageOf(error).split('\n')[0].trim();
    throw new InputError(
      /unsupported image format/.test(said)
        ? `${name} is not an image that can be read: give a PNG, TIFF, WebP, GIF, JPEG, PBM or PGM.`
        : `${name} is damaged or cut short (${said}).`,
    );
  };
  const image = sharp(bytes, { limitInputPixels: false, autoOrient: true, failOn: 'error' });
  const { autoOrient, channels, comments } = await image.metadata().catch(refuse);
  return {
    ...autoOrient,
    command: comments?.find(({ text }) => text.startsWith('mandelbench render'))?.text,
    async greyRows() {
      const flat = image
        .flatten({ background: 'white' })
        .toColourspace(channels <= 2 ? 'b-w' : 'srgb');
      const { data, info } = await flat.raw().toBuffer({ resolveWithObject: true }).catch(refuse);
      return lumaRows(data, info.width, info.channels);
    },
  };
}

/** Decodes only the header, so an image that is too large is refused at once. */
export async function openImage(file: string): Promise<Image> {
  let bytes: Buffer;
  try {
    if (statSync(file).size > LARGEST_FILE) throw new Error('the limit for an image file is 2 GB');
    bytes = readFileSync(file);
  } catch (error) {
    throw new InputError(`Cannot read ${file}: ${fileProblem(error)}.`);
  }
  if (bytes.length === 0) throw new InputError(`${file} is empty.`);
  const image = isNetpbm(bytes) ? readNetpbm(bytes, file) : await readWithSharp(bytes, file);
  if (image.width * image.height > MOST_PIXELS)
    throw new InputError(
      `${file} is too large, at ${image.width}×${image.height}: the limit is as many pixels as 32768×32768.`,
    );
  return image;
}
