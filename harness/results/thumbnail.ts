// Small pictures of counts, as the results file carries them.
import { deflateSync, inflateSync } from 'node:zlib';
import type { Thumbnail } from './schema.js';

export function packThumbnail(counts: Uint32Array, width: number): Thumbnail {
  return { width, height: counts.length / width, counts: deflateSync(counts).toString('base64') };
}

/** Throws if it is damaged. */
export function unpackThumbnail({ width, height, counts }: Thumbnail): Uint32Array {
  const size = 4 * width * height;
  const bytes = inflateSync(Buffer.from(counts, 'base64'), { maxOutputLength: size });
  if (bytes.length < size) throw new Error('the picture is cut short');
  return new Uint32Array(new Uint8Array(bytes).buffer);
}
