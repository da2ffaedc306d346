// The small pictures that a results file carries, as PNGs.
import { CELL } from '../../harness/check/diagnosis.js';
import type { Diagnosis, Results, Thumbnail } from '../../harness/results/schema.js';
import { unpackThumbnail } from '../../harness/results/thumbnail.js';
import { paletteOf } from './maps.js';
import { writePng } from './png.js';
import { fitScale, leveller } from './scale.js';

const LEAST_SIDE = 320;

export const DIFFERENCES_KEY =
  'Orange pixels differ, blue ones were never written, and the set is grey.';

/** Enlarged by a whole factor, so that each pixel stays a square. */
async function pngOf(
  levels: Uint8Array,
  { width, height }: Thumbnail,
  palette: Uint8Array,
): Promise<Buffer> {
  const zoom = Math.ceil(LEAST_SIDE / Math.max(width, height));
  const header = { width: width * zoom, height: height * zoom, palette, text: {} };
  const enlarged = new Uint8Array(header.width * header.height).map(
    (_, p) =>
      levels[Math.floor(p / header.width / zoom) * width + Math.floor((p % header.width) / zoom)],
  );
  const chunks: Uint8Array[] = [];
  await writePng(header, [enlarged], (bytes) => chunks.push(bytes));
  return Buffer.concat(chunks);
}

export async function scenePng({
  picture,
  maxIterations,
}: Results['scenes'][number]): Promise<Buffer> {
  const counts = unpackThumbnail(picture);
  const levels = leveller(fitScale('log', 1, counts, maxIterations), maxIterations)(counts);
  return pngOf(levels, picture, await paletteOf('inferno'));
}

export function differencesPng({ map }: Diagnosis): Promise<Buffer> {
  const palette = new Uint8Array(3 * 256);
  palette.set([244, 244, 244], 3 * CELL.escaped);
  palette.set([190, 190, 190], 3 * CELL.bounded);
  palette.set([213, 94, 0], 3 * CELL.differs);
  palette.set([0, 114, 178], 3 * CELL.unwritten);
  return pngOf(Uint8Array.from(unpackThumbnail(map)), map, palette);
}
