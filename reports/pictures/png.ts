// Writes a PNG as its rows arrive. Image libraries want the whole picture in memory first.
import { pipeline } from 'node:stream/promises';
import { crc32, createDeflate } from 'node:zlib';

export interface PngHeader {
  readonly width: number;
  readonly height: number;
  /** With this, a pixel is one byte. Without, it is red, green and blue. */
  readonly palette?: Uint8Array;
  readonly text: Readonly<Record<string, string>>;
}

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const COLOUR_TYPE = { rgb: 2, palette: 3 };
const FILTER = { none: 0, sub: 1 };

function uint32(n: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(n);
  return bytes;
}

function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([uint32(body.length - 4), body, uint32(crc32(body))]);
}

/** More programs show tEXt, but only iTXt holds UTF-8. */
function textChunk([keyword, text]: [string, string]): Buffer {
  return /^[ -~]*$/.test(text)
    ? chunk('tEXt', Buffer.from(`${keyword}\0${text}`))
    : chunk('iTXt', Buffer.from(`${keyword}\0\0\0\0\0${text}`));
}

/** Gradients deflate far better as differences from the pixel to the left. Palette levels do not. */
function filtered(pixels: Uint8Array, { width, palette }: PngHeader): Uint8Array {
  const rowBytes = palette ? width : 3 * width;
  const lines = new Uint8Array(pixels.length + pixels.length / rowBytes);
  for (let from = 0, to = 0; from < pixels.length; from += rowBytes, to += rowBytes) {
    lines[to++] = palette ? FILTER.none : FILTER.sub;
    lines.set(pixels.subarray(from, from + rowBytes), to);
    if (!palette) for (let b = 3; b < rowBytes; b++) lines[to + b] -= pixels[from + b - 3];
  }
  return lines;
}

export async function writePng(
  header: PngHeader,
  strips: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  write: (bytes: Uint8Array) => void,
): Promise<void> {
  const { width, height, palette, text } = header;
  write(SIGNATURE);
  write(
    chunk(
      'IHDR',
      uint32(width),
      uint32(height),
      Uint8Array.of(8, COLOUR_TYPE[palette ? 'palette' : 'rgb'], 0, 0, 0),
    ),
  );
  if (palette) write(chunk('PLTE', palette));
  for (const entry of Object.entries(text)) write(textChunk(entry));
  await pipeline(
    async function* () {
      for await (const pixels of strips) yield filtered(pixels, header);
    },
    // zlib has a thread of its own. With room for a few strips, it works while the next is computed.
    createDeflate({ chunkSize: 2 ** 18, writableHighWaterMark: 2 ** 23 } as object),
    async (deflated: AsyncIterable<Buffer>) => {
      for await (const bytes of deflated) write(chunk('IDAT', bytes));
    },
  );
  write(chunk('IEND'));
}
