// Counts on their way home. Neighbours differ little, so each is sent as its difference from the
// one before, nearly always in one byte. zlib then need only look for runs, which is several times
// quicker than its usual search, and its checksum shows any damage on the way.
import { constants, deflateSync, inflateSync } from 'node:zlib';

const MOST_BYTES = 5;

// Kept from job to job: fresh memory costs more than the packing.
let scratch = new Uint8Array(0);

export function packCounts(counts: Uint32Array): Uint8Array {
  if (scratch.length < MOST_BYTES * counts.length)
    scratch = new Uint8Array(MOST_BYTES * counts.length);
  const bytes = scratch;
  let b = 0;
  for (let p = 0, before = 0; p < counts.length; before = counts[p++] | 0) {
    const difference = (counts[p] - before) | 0;
    // The sign goes to the lowest bit. Then seven bits to a byte, whose top bit says "more".
    let rest = (difference << 1) ^ (difference >> 31);
    for (; rest >>> 7 !== 0; rest >>>= 7) bytes[b++] = rest | 128;
    bytes[b++] = rest;
  }
  return deflateSync(bytes.subarray(0, b), { strategy: constants.Z_RLE, chunkSize: 2 ** 17 });
}

/** Fills `counts`, or throws: what a worker sends is not trusted. */
export function unpackCounts(packed: Uint8Array, counts: Uint32Array, maxIterations: number): void {
  let bytes: Uint8Array;
  try {
    const chunkSize = counts.length + (counts.length >> 2) + 64;
    bytes = inflateSync(packed, { chunkSize, maxOutputLength: MOST_BYTES * counts.length });
  } catch {
    throw new Error("a worker's counts are damaged, or more than were asked for");
  }
  let p = 0;
  let b = 0;
  let count = 0;
  while (p < counts.length && b < bytes.length) {
    let rest = bytes[b] & 127;
    for (let shift = 7; bytes[b++] > 127; shift += 7) rest |= (bytes[b] & 127) << shift;
    count = (count + ((rest >>> 1) ^ -(rest & 1))) | 0;
    if (count < 0 || count > maxIterations)
      throw new Error('a worker sent a count above the iteration limit');
    counts[p++] = count;
  }
  if (p < counts.length || b > bytes.length)
    throw new Error('a worker sent fewer counts than were asked for');
  if (b < bytes.length) throw new Error('a worker sent more counts than were asked for');
}
