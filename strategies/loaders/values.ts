// A kernel with conventions of its own may give −1, a fraction or nothing at all for a pixel. Its
// values travel in the same buffer as counts do, in this code. python/calls.py has its twin.

const FRACTIONS = 0x80000000;
const UNIT = 2 ** 15;
const NO_NUMBER = 0xc0000000;

/** Stands for None, NaN and whatever else is no number that a count could be made from. */
export const NOTHING = -Infinity;

export function encode(value: number): number {
  if (value === (value | 0) && value > -(2 ** 24)) return value >>> 0;
  return value > 0 && value < UNIT ? FRACTIONS + Math.floor(value * UNIT) : NO_NUMBER;
}

export function decode(code: number): number {
  if (code === NO_NUMBER) return NOTHING;
  return code >= FRACTIONS && code < NO_NUMBER ? (code - FRACTIONS + 0.5) / UNIT : code | 0;
}

/** How far a fraction may be from what the kernel gave. */
export const RESOLUTION = 1 / UNIT;
