// Finds the picture among what a program has printed and written.
import { readFileSync } from 'node:fs';
import { Damage, type Raster } from '../../system/pictures/raster.js';
import { readPicture } from '../../system/pictures/read.js';
import type { Pixels, Values } from '../loaders/pixels.js';

/** Of a program's picture: as many as 8192 × 8192. */
const MOST_PIXELS = 2 ** 26;

export interface Output {
  /** As the user would say it: a path from the program's folder, or "stdout". */
  readonly name: string;
  readonly path: string;
}

/** In the narrowest type that holds them, since a large picture is copied to the judge. */
async function valuesOf(raster: Raster): Promise<Values> {
  const length = raster.width * raster.channels;
  let all: Values = new Uint8Array(length * raster.height);
  let at = 0;
  for (const row of await raster.rows()) {
    for (const Wider of [Int32Array, Float64Array, undefined]) {
      all.set(row, at);
      const kept = all;
      if (row instanceof Uint8Array || !Wider || row.every((value, i) => kept[at + i] === value))
        break;
      if (all.BYTES_PER_ELEMENT < Wider.BYTES_PER_ELEMENT) all = new Wider(all);
    }
    at += length;
  }
  return all;
}

/** A program writes the same file in every call, which is then decoded only once. */
export class PictureFinder {
  #last?: { name: string; bytes: Buffer; pixels: Pixels };

  /** `sides` are those that it was told to draw, if it can be told. Nothing, if there is no picture. */
  async find(outputs: readonly Output[], sides?: readonly number[]): Promise<Pixels | undefined> {
    const files = outputs.map(({ name, path }) => ({ name, bytes: readFileSync(path) }));
    const last = this.#last;
    const fits = ([width, height]: readonly number[]): boolean =>
      !sides || [`${width} ${height}`, `${height} ${width}`].includes(sides.join(' '));
    if (
      last &&
      fits(last.pixels.sides!) &&
      files.some(({ name, bytes }) => name === last.name && bytes.equals(last.bytes))
    )
      return last.pixels;

    const found: { name: string; bytes: Buffer; raster: Raster }[] = [];
    let name = '';
    try {
      for (const file of files) {
        if (found.some(({ bytes }) => bytes.equals(file.bytes))) continue;
        const raster = await readPicture(file.bytes, (name = file.name));
        if (raster) found.push({ ...file, raster });
      }
      if (found.length === 0) return undefined;
      const exact = found.filter(({ raster }) => !raster.isLossy);
      const sized = exact.filter(({ raster }) => fits([raster.width, raster.height]));
      const [chosen = exact[0] ?? found[0]] = sized;
      const { raster, bytes } = chosen;
      const { width, height, channels } = raster;
      name = chosen.name;
      if (sized.length > 1)
        throw new Error(
          `it wrote several pictures (${sized
            .slice(0, 4)
            .map((one) => one.name)
            .join(', ')}): name one in a study, as in "picture: ${name}"`,
        );
      if (raster.isLossy)
        throw new Error(
          `its picture, ${name}, is lossy, so its pixels cannot be checked: have it write a PNG or a PPM`,
        );
      if (sized.length === 0)
        throw new Error(
          `its picture, ${name}, is ${width}×${height} where ${sides!.join('×')} was asked for. It may have a frame, as a plot with axes has. If the program chooses its own size, write a number in the command in place of {size}`,
        );
      if (width * height > MOST_PIXELS)
        throw new Error(
          `its picture, ${name}, is ${width}×${height}, and the limit is as many pixels as 8192×8192`,
        );
      this.#last = {
        name,
        bytes,
        pixels: { values: await valuesOf(raster), channels, sides: [width, height] },
      };
      return this.#last.pixels;
    } catch (error) {
      throw error instanceof Damage
        ? new Error(`its picture, ${name}, is damaged: ${error.message}`)
        : error;
    }
  }
}
