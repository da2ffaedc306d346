// The names of a run's strategies. Each must have one of its own.
import { basename, relative, sep } from 'node:path';
import { BUILT_IN } from '../../strategies/built-in.js';
import { InputError } from '../../system/errors.js';
import { spellingOf } from '../../strategies/loaders/call.js';
import { withoutSecrets } from '../results/privacy.js';
import { pathOf } from '../settings/strategies.js';
import type { PlannedStrategy } from './planned-strategy.js';

/**
 * For files that are alike, such as the submissions of a class: the part of each path that differs.
 * They are alike if two share a name, or if three or more lie in folders of their own at one depth.
 */
function placesOf(files: readonly string[]): Map<string, string> {
  const paths = [...new Set(files)].map((file) => file.split(sep));
  const kinds = (keyOf: (path: string[]) => unknown): number => new Set(paths.map(keyOf)).size;
  const isClass =
    kinds((path) => path.slice(0, -1).join()) > 2 && kinds(({ length }) => length) === 1;
  if (!isClass && kinds((path) => path.at(-1)) === paths.length) return new Map();
  let [start, end] = [0, 0];
  const hasRoom = (): boolean => paths.every(({ length }) => start + end + 1 < length);
  while (hasRoom() && kinds((path) => path[start]) === 1) start++;
  while (hasRoom() && kinds((path) => path.at(-1 - end)) === 1) end++;
  return new Map(
    paths.map((path) => [path.join(sep), path.slice(start, path.length - end).join('/')]),
  );
}

export function withPlaces(strategies: readonly PlannedStrategy[]): PlannedStrategy[] {
  const places = placesOf(
    strategies.flatMap(({ wanted }) => (wanted && !wanted.name ? [wanted.file] : [])),
  );
  return strategies.map((one) => ({ ...one, place: one.wanted && places.get(one.wanted.file) }));
}

/** The names that a file's strategy could go by, the shortest first. */
function spellingsOf(
  { name, source, wanted, givenName }: PlannedStrategy,
  all: readonly PlannedStrategy[],
): string[] {
  if (source.kind === 'built-in') return [name];
  if (givenName) return [givenName];
  if (wanted?.name) {
    const isAlone = !all.some(
      (other) =>
        other.wanted?.name === wanted.name &&
        other.name !== name &&
        other.wanted?.file === wanted.file,
    );
    return [isAlone ? wanted.name : `${wanted.name}.${name}`];
  }
  const parts = source.file.split(sep);
  const ending = source.call ? `:${name}` : '';
  const paths = parts.map((_, k) => parts.slice(-1 - k).join('/') + ending);
  if (source.kind === 'program')
    return [name, ...paths.slice(0, 3), source.command.words.join(' ')];
  return [name, ...paths, ...(source.call ? [spellingOf(source.call)] : [])];
}

const isNamed = ({ wanted, givenName }: PlannedStrategy): boolean => !!(wanted?.name ?? givenName);

/** Where names clash, files are told apart by their endings, and then by their folders. */
export function withOwnNames(
  strategies: readonly PlannedStrategy[],
  taken: readonly string[] = [],
): PlannedStrategy[] {
  const spellings = strategies.map((strategy) => spellingsOf(strategy, strategies));
  return strategies.map((strategy, k) => {
    if (strategy.source.kind === 'built-in') return strategy;
    const isFree = (name: string): boolean =>
      !BUILT_IN.includes(name) &&
      !taken.includes(name) &&
      !spellings.some(
        (others, o) =>
          o !== k && others.includes(name) && (!isNamed(strategy) || isNamed(strategies[o])),
      );
    const { place, source } = strategy;
    const plain = spellings[k].find(isFree);
    // The name of a file that is its own row may show its place already.
    const placed =
      place &&
      !isNamed(strategy) &&
      (source.call ? `${place}:${strategy.name}` : plain?.includes(place) ? plain : place);
    const hasTwin = strategies.some(
      (other, o) => o !== k && other.place === place && other.name === strategy.name,
    );
    const name =
      placed && !hasTwin && !taken.includes(placed) && !BUILT_IN.includes(placed) ? placed : plain;
    if (name === undefined && (isNamed(strategy) || strategy.own))
      throw new InputError(
        `The name ${JSON.stringify(spellings[k][0])} is taken: give each strategy one of its own.`,
      );
    return {
      ...strategy,
      name: withoutSecrets(name ?? source.file),
      aliases: plain ? [plain] : [],
    };
  });
}

/** By its name in the reports, or by its file. */
export function findStrategy(
  flag: string,
  text: string,
  strategies: readonly PlannedStrategy[],
): PlannedStrategy {
  const isFile = ({ source }: PlannedStrategy): boolean =>
    source.kind !== 'built-in' &&
    (relative(source.file, pathOf(text)) === '' || basename(source.file) === text);
  const found =
    strategies.find(({ name }) => name === text) ??
    strategies.find(({ aliases }) => aliases?.includes(text)) ??
    strategies.find(isFile);
  if (found) return found;
  throw new InputError(
    `--${flag} ${JSON.stringify(text)} is not in this run: give one of ${strategies.map(({ name }) => name).join(', ')}.`,
  );
}
