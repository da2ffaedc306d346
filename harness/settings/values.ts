// Values as people type them. Each reader names the flag, the value and what would work.
import { closest, distance } from 'fastest-levenshtein';
import { InputError } from '../../system/errors.js';
import type { Pair } from '../scenes/scenes.js';
import type { Value } from './catalogue.js';

export const LONGEST_SIDE = 200_000;

const UNSIGNED = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;

export function textOf(value: Value): string {
  return (typeof value === 'object' ? value.join(',') : String(value)).trim();
}

export function refuse(flag: string, value: Value, wanted: string): never {
  throw new InputError(`--${flag} ${JSON.stringify(textOf(value))} will not do: give ${wanted}.`);
}

/** Text is split at its commas. The items of a real list are taken whole, commas and all. */
export function listOf(flag: string, value: Value): string[] {
  const items = (typeof value === 'object' ? value : String(value).split(','))
    .map(textOf)
    .filter(Boolean);
  return items.length > 0 ? [...new Set(items)] : refuse(flag, value, 'at least one value');
}

/** Without spaces and brackets, and with the minus sign of typeset text made plain. */
function tidy(value: Value): string {
  return textOf(value)
    .toLowerCase()
    .replace(/[−–]/g, '-')
    .replace(/^[([](.*)[)\]]$/, '$1')
    .replace(/(?<=\d)_(?=\d)/g, '')
    .replace(/\s*([-+,])\s*/g, '$1')
    .trim();
}

/** NaN for anything but a finite decimal number. */
export function toNumber(value: Value): number {
  const text = tidy(value);
  return new RegExp(`^[-+]?${UNSIGNED}$`).test(text) && Number.isFinite(Number(text))
    ? Number(text) + 0
    : NaN;
}

const show = (n: number): string => (n >= 1e12 ? n.toExponential().replace('+', '') : String(n));

export function numberIn(flag: string, value: Value, least: number, most: number): number {
  const n = toNumber(value);
  return n >= least && n <= most
    ? n
    : refuse(flag, value, `a number from ${show(least)} to ${show(most)}`);
}

/** From per cent, with or without its sign, to a share. */
export function shareIn(flag: string, value: Value, least: number, most: number): number {
  return numberIn(flag, textOf(value).replace(/\s*%$/, ''), least, most) / 100;
}

export function wholeIn(flag: string, value: Value, least: number, most: number): number {
  const n = toNumber(value);
  return Number.isInteger(n) && n >= least && n <= most
    ? n
    : refuse(flag, value, `a whole number from ${least} to ${most}`);
}

/** A list of numbers or sizes, in which "1,024" would be 1 and 24. */
export function numberListOf(flag: string, value: Value): string[] {
  const items = listOf(flag, value);
  if (items.slice(1).some((item) => /^0\d\d(\D|$)/.test(item)))
    refuse(
      flag,
      value,
      'numbers without thousands separators, since a comma starts the next value',
    );
  return items;
}

export function choiceOf<T extends string>(what: string, value: Value, choices: readonly T[]): T {
  const text = textOf(value);
  const found =
    choices.find((choice) => choice === text) ??
    choices.find((choice) => choice.toLowerCase() === text.toLowerCase());
  if (found) return found;
  const nearest = closest(text, choices);
  const advice =
    distance(text, nearest) <= 2
      ? `did you mean ${nearest}?`
      : `choose from ${choices.join(', ')}.`;
  throw new InputError(`There is no ${what} ${JSON.stringify(text)}: ${advice}`);
}

export function boundsOf(flag: string, value: Value): Pair {
  const [low, high, ...more] = tidy(value).split(',').map(toNumber);
  const isSound = more.length === 0 && low < high && Number.isFinite(high - low);
  return isSound
    ? [low, high]
    : refuse(flag, value, 'two finite numbers, the lower first, such as -2,0.5');
}

/** -0.8+0.2i, Python's (-0.8+0.2j), a pair -0.8,0.2, or one part alone. */
export function complexOf(flag: string, value: Value): Pair {
  const text = tidy(value)
    .replace(/\s*\*?\s*(?:im|[ij])$/, 'i')
    .replace(/(^|[-+])i$/, (_, sign: string) => `${sign}1i`);
  const [, re, im] =
    new RegExp(`^([-+]?${UNSIGNED}(?=[-+]|$))?(?:([-+]?${UNSIGNED})i)?$`).exec(text) ?? [];
  const parts = text.includes(',') ? text.split(',') : re || im ? [re ?? '0', im ?? '0'] : [];
  const pair = parts.map(toNumber);
  return pair.length === 2 && !pair.some(Number.isNaN)
    ? [pair[0], pair[1]]
    : refuse(flag, value, 'a complex number such as -0.8+0.156i');
}

export function sizeOf(value: Value): { width: number; height?: number } {
  const [width, height, ...more] = textOf(value).split(/[x×*]/i).map(toNumber) as [
    number,
    ...(number | undefined)[],
  ];
  const isSide = (n: number): boolean => Number.isInteger(n) && n >= 1 && n <= LONGEST_SIDE;
  if (more.length === 0 && isSide(width) && isSide(height ?? 1)) return { width, height };
  return refuse(
    'size',
    value,
    `WIDTH or WIDTHxHEIGHT, each a whole number from 1 to ${LONGEST_SIDE}`,
  );
}

/** Far more than a day's run holds. A plan of millions would exhaust the memory before it began. */
export const MOST_CASES = 20_000;

export function checkCaseCount(count: number): void {
  if (count <= MOST_CASES) return;
  const [asked, most] = [count, MOST_CASES].map((n) => n.toLocaleString('en'));
  throw new InputError(
    `These lists multiply to at least ${asked} cases, and the limit is ${most}: shorten a list, or split the study.`,
  );
}
