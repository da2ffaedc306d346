// Counts on their way home. Most equal the one before, and the rest differ little from it. So a bit
// for each pixel says whether it differs, and each difference follows, nearly always in one byte.
// zlib would make that a third smaller, and take twice as long.
//
// The loops do not branch on whether a pixel differs, since no CPU could predict that.
import { crc32 } from 'node:zlib';

const CHECKSUM_BYTES = 4;
const MOST_BYTES = 5;

// Kept from job to job: fresh memory costs more than the packing.
let scratch = Buffer.alloc(0);

/** Returns the number of bytes. */
function pack(counts: Int32Array, bytes: Uint8Array): number {
  const { length } = counts;
  let b = (length + 7) >> 3;
  for (let p = 0, before = 0; p < length;) {
    const group = p >> 3;
    let bits = 0;
    for (let bit = 0; bit < 8 && p < length; bit++, p++) {
      const difference = (counts[p] - before) | 0;
      before = counts[p];
      // The sign goes to the lowest bit. Then seven bits to a byte, whose top bit says "more".
      let rest = (difference << 1) ^ (difference >> 31);
      for (; rest & ~127; rest >>>= 7) bytes[b++] = rest | 128;
      const differs = (rest + 127) >> 7;
      bytes[b] = rest;
      b += differs;
      bits |= differs << bit;
    }
    bytes[group] = bits;
  }
  return b;
}

/** Returns the number of bytes that it read. */
function unpack(bytes: Uint8Array, counts: Int32Array, maxIterations: number): number {
  const { length } = counts;
  let b = (length + 7) >> 3;
  for (let p = 0, count = 0; p < length;) {
    let bits = bytes[p >> 3];
    for (const end = Math.min(p + 8, length); p < end; p++, bits >>= 1) {
      let rest = bytes[b] * (bits & 1);
      b += bits & 1;
      if (rest > 127) {
        rest &= 127;
        for (let shift = 7; bytes[b - 1] > 127; shift += 7) rest |= (bytes[b++] & 127) << shift;
      }
      count = (count + ((rest >>> 1) ^ ((rest << 31) >> 31))) | 0;
      if (count < 0 || count > maxIterations)
        throw new Error('a worker sent a count above the iteration limit');
      counts[p] = count;
    }
  }
  return b;
}

/** Counts are below 2^31, and V8 is quicker with signed numbers. */
function signed({ buffer, byteOffset, length }: Uint32Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length);
}

export function packCounts(counts: Uint32Array): Uint8Array {
  const room = (MOST_BYTES + 1) * counts.length + CHECKSUM_BYTES;
  if (scratch.length < room) scratch = Buffer.alloc(room);
  const length = pack(signed(counts), scratch);
  const end = scratch.writeUInt32LE(crc32(scratch.subarray(0, length)), length);
  return new Uint8Array(scratch.subarray(0, end));
}

/** Fills `counts`, or throws: what a worker sends is not trusted. */
export function unpackCounts(packed: Uint8Array, counts: Uint32Array, maxIterations: number): void {
  const bytes = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  const length = bytes.length - CHECKSUM_BYTES;
  if (length < 0 || bytes.readUInt32LE(length) !== crc32(bytes.subarray(0, length)))
    throw new Error("a worker's counts are damaged");
  if (unpack(bytes, signed(counts), maxIterations) !== length)
    throw new Error('a worker sent another number of counts than was asked for');
}
