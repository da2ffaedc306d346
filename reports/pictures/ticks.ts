// Where the axes and the colour bar of a figure are marked.
import { ticks, tickStep } from 'd3-array';
import { placeOn, type Scale } from './scale.js';

export interface Tick {
  /** From 0 at the low end to 1 at the high end. */
  readonly place: number;
  readonly label: string;
}

/** digits × 10^exponent, spelt from the integer: in a deep zoom a double has too few digits to spare. */
function spell(digits: bigint, exponent: number): string {
  const sign = digits < 0 ? '−' : '';
  const text = String(digits < 0 ? -digits : digits);
  const magnitude = text.length - 1 + exponent;
  if (digits === 0n) return '0';
  if (magnitude < -5 || magnitude > 6)
    return `${sign}${text[0]}${text.length > 1 ? '.' : ''}${text.slice(1)}e${magnitude}`.replace(
      '-',
      '−',
    );
  if (exponent >= 0) return sign + text + '0'.repeat(exponent);
  const padded = text.padStart(1 - exponent, '0');
  return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}

/** About `count` round values, each with as many digits as tell it from its neighbours. */
export function axisTicks(low: number, high: number, count: number): Tick[] {
  if (!(high > low)) return [{ place: 0.5, label: String(low).replace('-', '−') }];
  const step = tickStep(0, high - low, count);
  const [lead, exponent] = step.toExponential(0).split('e').map(Number);
  const first = BigInt(Math.floor(low / step)) - 2n;
  return Array.from({ length: Math.ceil((high - low) / step) + 5 }, (_, k) => {
    const digits = (first + BigInt(k)) * BigInt(lead);
    return {
      place: (Number(`${digits}e${exponent}`) - low) / (high - low),
      label: spell(digits, exponent),
    };
  }).filter(
    ({ place }, k, all) => place >= -1e-9 && place <= 1 + 1e-9 && place !== all[k - 1]?.place,
  );
}

/** The ends of the scale, and the roundest counts between that keep `room` apart. */
export function barTicks(scale: Scale, room: number): Tick[] {
  const [low, high] = [scale.counts[0], scale.counts.at(-1)!];
  const decades = Array.from({ length: 10 }, (_, k) => 10 ** (9 - k));
  const leads =
    scale.kind === 'linear' ? [[1, 2, 3, 4, 5, 6, 7, 8, 9]] : [[1], [2, 5], [3, 4, 6, 8]];
  const round = leads.flatMap((some) =>
    decades.flatMap((decade) => some.map((lead) => lead * decade)),
  );
  const kept: Tick[] = [];
  // A narrow range holds no number that round, so steps of the range itself come last.
  const finer = [4, 10, 40].flatMap((count) => ticks(low, high, count)).filter(Number.isInteger);
  for (const count of [low, high, ...[...round, ...finer].filter((n) => n > low && n < high)]) {
    const place = placeOn(scale, count);
    if (kept.every((tick) => Math.abs(tick.place - place) >= room))
      kept.push({ place, label: count.toLocaleString('en') });
  }
  return kept;
}
