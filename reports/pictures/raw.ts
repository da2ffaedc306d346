// The formats whose rows all have one length, and so can be written in any order.
import type { CountSource } from '../../harness/render/counts.js';
import type { Strip } from '../../harness/render/strips.js';
import type { Draft } from '../../system/draft.js';

export interface RawFormat {
  readonly header: Buffer;
  encode(strip: Strip): Uint8Array | Promise<Uint8Array>;
}

/** NumPy's format 1.0, whose header is padded to a multiple of 64 bytes. */
export function npy(width: number, height: number): RawFormat {
  const fields = `{'descr': '<u4', 'fortran_order': False, 'shape': (${height}, ${width}), }`;
  const header = Buffer.from(`\x93NUMPY\x01\0\0\0${fields}`.padEnd(127) + '\n', 'latin1');
  header.writeUInt16LE(header.length - 10, 8);
  return {
    header,
    encode: ({ counts }) => new Uint8Array(counts.buffer, counts.byteOffset, counts.byteLength),
  };
}

export function pgm(width: number, height: number, encode: RawFormat['encode']): RawFormat {
  return { header: Buffer.from(`P5\n${width} ${height}\n255\n`), encode };
}

/** Eight pixels to a byte, the leftmost in its top bit, set where the count is above `escaped`. */
function packBits(counts: Int32Array, width: number, escaped: number): Uint8Array {
  const bits = new Uint8Array(Math.ceil(width / 8) * (counts.length / width));
  for (let p = 0, b = 0; p < counts.length;) {
    const end = p + width;
    // The sign of the difference is the bit, which spares a branch that could not be predicted.
    for (; p + 8 <= end; p += 8) {
      bits[b++] =
        (((escaped - counts[p]) >>> 31) << 7) |
        (((escaped - counts[p + 1]) >>> 31) << 6) |
        (((escaped - counts[p + 2]) >>> 31) << 5) |
        (((escaped - counts[p + 3]) >>> 31) << 4) |
        (((escaped - counts[p + 4]) >>> 31) << 3) |
        (((escaped - counts[p + 5]) >>> 31) << 2) |
        (((escaped - counts[p + 6]) >>> 31) << 1) |
        ((escaped - counts[p + 7]) >>> 31);
    }
    if (p === end) continue;
    for (let shift = 7; p < end; p++) bits[b] |= ((escaped - counts[p]) >>> 31) << shift--;
    b++;
  }
  return bits;
}

export function pbm(width: number, height: number): RawFormat {
  return {
    header: Buffer.from(`P4\n${width} ${height}\n`),
    encode: ({ counts, grid }) =>
      packBits(
        new Int32Array(counts.buffer, counts.byteOffset, counts.length),
        width,
        grid.maxIterations - 1,
      ),
  };
}

/** Writes row k of `bytes` as row `targets[k]` of the file, unless that is −1. */
function writeRows(draft: Draft, offset: number, bytes: Uint8Array, targets: Int32Array): void {
  const size = bytes.length / targets.length;
  const row = (k: number): Uint8Array => bytes.subarray(k * size, (k + 1) * size);
  const runs = (step: number): boolean =>
    targets.every((j, k) => j >= 0 && j === targets[0] + step * k);
  if (runs(1)) draft.write(bytes, offset + targets[0] * size);
  else if (runs(-1))
    draft.write(
      Buffer.concat(Array.from(targets, (_, k) => row(k)).reverse()),
      offset + targets.at(-1)! * size,
    );
  else targets.forEach((j, k) => j >= 0 && draft.write(row(k), offset + j * size));
}

/** A row that has a mirror image is computed once, and written to both places. */
export async function writeRaw(
  format: RawFormat,
  source: CountSource,
  draft: Draft,
): Promise<void> {
  const { mirror } = source;
  const { header } = format;
  draft.write(header);
  for await (const strip of source.strips(mirror?.rows)) {
    const bytes = await format.encode(strip);
    writeRows(draft, header.length, bytes, strip.rows);
    if (mirror)
      writeRows(
        draft,
        header.length,
        bytes,
        strip.rows.map((j) => mirror.twinRow[j]),
      );
  }
}
