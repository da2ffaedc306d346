// Numbers as people read them. A ratio gets only the digits that its interval supports.
import { type Estimate, inverse } from '../../harness/statistics/estimate.js';

/** Two rounds that disagree give an interval so wide that its ends say nothing. */
const WIDEST = 10;

const magnitude = (n: number): number => Math.floor(Math.log10(n) + 1e-12);

/** Rounded to a multiple of 10^place, with thousands separators. */
function toPlace(n: number, place: number, round = Math.round): string {
  const decimals = Math.min(20, Math.max(0, -place));
  // Division leaves dust in the last bits, which must not tip a floor or a ceiling.
  const rounded = round(Number((n / 10 ** place).toPrecision(12))) * 10 ** place;
  return (rounded + 0 || 0)
    .toLocaleString('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals })
    .replace('-', '−');
}

export function significant(n: number, digits = 3): string {
  if (n === 0) return '0';
  return toPlace(n, magnitude(Math.abs(Number(n.toPrecision(digits)))) - digits + 1);
}

export function whole(n: number): string {
  return toPlace(n, 0);
}

/** The place of the error's first digit, or of its second where the first is a 1 or a 2. */
function placeOfError(error: number): number {
  return magnitude(error / 3);
}

/** Always two digits, and never more than three. */
function placeOf({ value, low, high }: Estimate): number {
  const byError = placeOfError(Math.max(high - value, value - low));
  return Math.min(magnitude(value) - 1, Math.max(byError, magnitude(value) - 2));
}

export function supported(estimate: Estimate): string {
  const { value, low, high } = estimate;
  return low === high && value === 1 ? '1' : toPlace(value, placeOf(estimate));
}

/** For a number near 1, such as an exponent: to two decimals, or as many as its error supports. */
export function fraction(value: number, error: number): string {
  return toPlace(value, Math.min(0, Math.max(-2, placeOfError(error))));
}

/** Rounded outwards, so that it never looks narrower than it is. */
export function interval(estimate: Estimate): string {
  const { low, high } = estimate;
  const place = placeOf(estimate);
  const from = toPlace(low, Math.min(place, magnitude(low) - 1), Math.floor);
  return `${from}–${toPlace(high, Math.max(place, magnitude(high - low) - 1), Math.ceil)}`;
}

export function scaled({ value, low, high }: Estimate, factor: number): Estimate {
  return { value: value * factor, low: low * factor, high: high * factor };
}

export function times(ratio: Estimate): string {
  return `${supported(ratio)}×`;
}

export function timesWithInterval(ratio: Estimate): string {
  if (ratio.high / ratio.low > WIDEST) return `${times(ratio)} (unsure)`;
  return ratio.low === ratio.high ? times(ratio) : `${times(ratio)} (${interval(ratio)})`;
}

function unitOf(ms: number): [factor: number, name: string] {
  return ms >= 1000 ? [1e-3, 's'] : ms >= 0.1 ? [1, 'ms'] : [1e3, 'µs'];
}

/** Always three digits, so that a column of times reads evenly. */
export function duration({ value }: Estimate): string {
  const [factor, unit] = unitOf(Number(value.toPrecision(3)));
  return `${significant(value * factor)} ${unit}`;
}

/** For a time that has no interval. */
export function roughDuration(ms: number): string {
  const [factor, unit] = unitOf(ms);
  return `${significant(ms * factor, 2)} ${unit}`;
}

/** Rounded up, so that it is still a bound. */
export function upperBound(ms: number): string {
  const [factor, unit] = unitOf(ms);
  return `${toPlace(ms * factor, magnitude(ms * factor) - 1, Math.ceil)} ${unit}`;
}

/** For how long a run takes. */
export function longDuration(ms: number): string {
  const [size, unit] = ms < 1.2e5 ? [1e3, 's'] : ms < 7.2e6 ? [6e4, 'minutes'] : [3.6e6, 'hours'];
  return `${whole(Number((ms / size).toPrecision(2)))} ${unit}`;
}

export function percent(share: number): string {
  if (share < 0.0005) return share === 0 ? '0%' : '<0.1%';
  return `${share >= 0.1 ? whole(100 * share) : toPlace(100 * share, -1)}%`;
}

export function spread({ value, low, high }: Estimate): string {
  const share = Math.max(0.001, high / value - 1, 1 - low / value);
  return share < 0.995 ? `±${percent(share)}` : 'unsure';
}

/** The time saved by a speed-up. It is negative for a slow-down, and never rounds up to 100%. */
export function timeSaved(speedup: Estimate): string {
  if (speedup.low === speedup.high) return `${whole(100 - 100 / speedup.value)}%`;
  const left = scaled(inverse(speedup), 100);
  return `${toPlace(100 - left.value, Math.max(placeOf(left), Math.min(-1, magnitude(left.value) - 1)))}%`;
}

export function megabytes(bytes: number): string {
  return `${whole(bytes / 1e6)} MB`;
}

export function counted(n: number, noun: string, plural = `${noun}s`): string {
  return `${whole(n)} ${n === 1 ? noun : plural}`;
}

/** With every digit, so that it can be pasted into a program. */
export function complex(re: number, im: number): string {
  return `${re}${im < 0 ? '' : '+'}${im}i`;
}
