import { createHash } from 'node:crypto';

/** What every buffer holds before a checked call. It is above any iteration limit. */
export const UNWRITTEN = 0xdeadbeef;

const SLICE = 2 ** 26; // a hash takes under 2 GB at a time

/** The SHA-256 of the counts as little-endian uint32. */
export function digestOf(counts: Uint32Array): string {
  const hash = createHash('sha256');
  for (let p = 0; p < counts.length; p += SLICE) hash.update(counts.subarray(p, p + SLICE));
  return hash.digest('hex');
}

/** Looks first at the ends of the rows, which a thread that is still at work has yet to reach. */
export function hasUnwritten(counts: Uint32Array, width: number): boolean {
  for (let p = counts.length - 1; p >= 0; p -= width) if (counts[p] === UNWRITTEN) return true;
  return counts.includes(UNWRITTEN);
}

export function countDifferences(a: Uint32Array, b: Uint32Array): number {
  let differing = 0;
  for (let p = 0; p < a.length; p++) if (a[p] !== b[p]) differing++;
  return differing;
}

export function sumOf(counts: Uint32Array): number {
  let sum = 0;
  for (let p = 0; p < counts.length; p++) sum += counts[p];
  return sum;
}
