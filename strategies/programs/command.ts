// A whole program as the user has spelt it: the words of its command, and what else it needs.
import type { Grid } from '../contract.js';
import { numbersOf, type Params } from '../loaders/call.js';

export interface Command {
  /** With their braces. None, for a picture that exists already. */
  readonly words: readonly string[];
  /** Where it was typed, or where its study lies. */
  readonly folder: string;
  /** Further files to link, and further files that it reads. These are whole paths. */
  readonly sources?: readonly string[];
  readonly files?: readonly string[];
  readonly stdin?: string;
  /** Which of its outputs is the picture: a file's name, or "stdout". */
  readonly picture?: string;
  /** Part of a line that it prints, with its own time as {seconds} or {ms}. */
  readonly clock?: string;
  /** It is not checked, and so need write no picture. */
  readonly mayDrawNothing?: boolean;
}

export interface WholeProgram {
  readonly kind: 'program';
  /** Its main source, or else what is started. */
  readonly file: string;
  readonly command: Command;
  readonly call?: undefined;
}

export const COMMAND_WORDS =
  'width height size pixels iterations threads precision radius re_min re_max im_min im_max re_step im_step julia_re julia_im'.split(
    ' ',
  );

const IN_BRACES = /\{([\p{L}_][\p{L}\d_-]*)\}/gu;

export function namesIn({ words }: Pick<Command, 'words'>): string[] {
  return [
    ...new Set(words.flatMap((word) => Array.from(word.matchAll(IN_BRACES), ([, name]) => name))),
  ];
}

export function names(command: Command, ...some: string[]): boolean {
  return namesIn(command).some((name) => some.includes(name));
}

/** A value never adds a word, whatever it holds. */
export function filledIn(word: string, values: Params): string {
  return word.replace(IN_BRACES, (whole, name: string) =>
    Object.hasOwn(values, name) ? String(values[name]) : whole,
  );
}

export function valuesFor(grid: Grid, threads: number): Params {
  return { ...numbersOf(grid, threads), size: grid.re.length, precision: grid.precision };
}

const NUMBER = String.raw`\s*([-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eEdD][-+]?\d+)?)\s*`;

/** The time in the last line that fits the pattern, in milliseconds. */
export function timeIn(printed: string, clock: string): number | undefined {
  const [before, unit, after] = clock.split(/\{(seconds|ms)\}/);
  const [start, end] = [before, after].map((text) =>
    text
      .trim()
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replace(/\s+/g, '\\s+'),
  );
  const found = [...printed.matchAll(new RegExp(start + NUMBER + end, 'g'))].at(-1)?.[1];
  return found === undefined
    ? undefined
    : Number(found.replace(',', '.').replace(/d/i, 'e')) * (unit === 'ms' ? 1 : 1000);
}
