// Which strategies the user means, and how they are to be set up.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { BuiltIn } from '../../strategies/load.js';
import { BUILT_IN } from '../../strategies/built-in.js';
import { KERNELS, type Tools } from '../../strategies/index.js';
import { ENDINGS, isSourceFile } from '../../strategies/loaders/index.js';
import { InputError } from '../../system/errors.js';
import { findProgram, isExecutable, isFile } from '../../system/programs.js';
import type { Study, Value } from './catalogue.js';
import { choiceOf, listOf, refuse, textOf } from './values.js';
import { adviceToRun } from '../../strategies/programs/advice.js';
import { languageOf } from '../../strategies/programs/languages.js';
import { PICTURE_ENDING } from '../../system/pictures/read.js';
import { splitAtCommas } from '../../strategies/loaders/expression.js';

export function looksLikePath(text: string): boolean {
  return /[\\/.]/.test(text);
}

/** Shells leave ~ alone after a comma or an equals sign. */
export function pathOf(value: Value, from = '.'): string {
  const text = textOf(value);
  return resolve(from, /^~([\\/]|$)/.test(text) ? join(homedir(), text.slice(1)) : text);
}

/** A file of the user's, as it was named: [NAME=]FILE[:FUNCTION or :EXPRESSION]. */
export interface WantedFile {
  readonly kind: 'file';
  readonly file: string;
  readonly name?: string;
  readonly function?: string;
  readonly expression?: string;
  /** We found that function, and the user did not name it. */
  readonly isFound?: boolean;
}

export type Wanted = BuiltIn | WantedFile;

/** A file that exists under the whole spelling wins over any other reading. Paths start at `from`. */
export function partsOf(text: string, from = '.'): { name?: string; path: string; call?: string } {
  const exists = (path: string): boolean => isFile(pathOf(path, from));
  if (exists(text)) return { path: text };
  // The file ends at the first colon that has a file before it, as an expression may hold colons too.
  const splits = Array.from(text.matchAll(/(?<=..):(?=\s*[\p{L}_$([])/gsu), ({ index }) => [
    text.slice(0, index),
    text.slice(index + 1).trim(),
  ]);
  const [front = text, call] =
    splits.find(([before]) => exists(before) || exists(before.replace(/^[^=]+=/, '').trim())) ??
    splits.find(([, after]) => /^[\p{L}\d_$]+$|\(/u.test(after)) ??
    [];
  const [, name, path = front] = (!exists(front) && /^([^=]+)=(.+)$/s.exec(front)) || [];
  return { name: name?.trim(), path: path.trim(), call };
}

export function sourceOf(spelling: string): Wanted {
  const { name, path, call } = partsOf(spelling);
  const found = builtInOrFile(path);
  if (name === undefined && call === undefined) return found;
  if (found.kind === 'built-in')
    throw new InputError(
      `${found.name} is built in: only a file of your own takes a name or a function.`,
    );
  return /^[\p{L}\d_$]*$/u.test(call ?? '')
    ? { ...found, name, function: call }
    : { ...found, name, expression: call };
}

function builtInOrFile(text: string): Wanted {
  const file = pathOf(text);
  const ending = ENDINGS.find((end) => isFile(file + end));
  if (ending && !BUILT_IN.includes(text) && !isFile(file))
    throw new InputError(
      `There is no strategy ${JSON.stringify(text)}: did you mean ${looksLikePath(text) ? '' : './'}${text}${ending}?`,
    );
  if (BUILT_IN.includes(text) || (!looksLikePath(text) && !isFile(file)))
    return { kind: 'built-in', name: choiceOf('strategy', text, BUILT_IN) };
  if (!isFile(file))
    throw new InputError(
      `There is no file ${JSON.stringify(text)}: give a built-in name, or the path of your strategy.`,
    );
  if (PICTURE_ENDING.test(file))
    throw new InputError(
      `${JSON.stringify(text)} is a picture, which has no time: check it with "verify".`,
    );
  if (!isSourceFile(file) && !isExecutable(file) && languageOf(file))
    throw new InputError(
      `No function can be called in ${languageOf(file)!.name}. ${adviceToRun(file)}.`,
    );
  if (!isSourceFile(file) && !isExecutable(file)) {
    throw new InputError(
      `${JSON.stringify(text)} cannot be run: give an executable program, or a file that ends in one of ${ENDINGS.join(', ')}.`,
    );
  }
  return { kind: 'file', file: realpathSync(file) };
}

/** The shells of Windows leave a * to the program. One that matches nothing stays, and is refused by its name. */
function filesLike(pattern: string): string[] {
  const [, before, part, after] = /^([^*(]*[\\/]|)([^\\/:(]*\*[^\\/:(]*)(.*)$/s.exec(pattern) ?? [];
  if (!part || isFile(pathOf(pattern)) || !existsSync(pathOf(before))) return [pattern];
  const like = new RegExp(`^(?!\\.)${part.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`);
  const found = readdirSync(pathOf(before))
    .filter((name) => like.test(name) && !(/^[\\/]/.test(after) && isFile(pathOf(before + name))))
    .sort()
    .flatMap((name) => filesLike(before + name + after))
    .filter((one) => isFile(pathOf(partsOf(one).path)));
  return found.length > 0 ? found : [pattern];
}

/** The items of a list of strategies. The name of a file that exists may itself hold a comma. */
export function strategyWords(strategies: Value): string[] {
  const isOneFile =
    typeof strategies === 'string' && looksLikePath(strategies) && isFile(pathOf(strategies));
  if (isOneFile) return [strategies];
  // The commas of an expression are within its brackets.
  const words = listOf(
    'strategies',
    typeof strategies === 'string' ? splitAtCommas(strategies) : strategies,
  );
  return words.flatMap(filesLike);
}

export function sourcesOf(strategies: Value): Wanted[] {
  const sources = strategyWords(strategies).map(sourceOf);
  return [...new Map(sources.map((source) => [JSON.stringify(source), source])).values()];
}

/** The message leaves the value out, since it may hold a password. */
export function redisUrlOf(
  value: Value | undefined = process.env.MANDELBENCH_REDIS || undefined,
): string | undefined {
  if (value === undefined) return undefined;
  const url = textOf(value);
  try {
    const { hostname, password, pathname, hash } = new URL(url);
    decodeURIComponent(password);
    if (/^rediss?:\/\//.test(url) && hostname && /^(\/\d*)?$/.test(pathname) && !hash) return url;
  } catch {
    // Refused below.
  }
  throw new InputError(
    'The Redis URL will not do: give redis://HOST:PORT or rediss://HOST:PORT, with any signs in a password percent-encoded.',
  );
}

export function toolsOf({ python, cflags, redis, kernel }: Study, usualKernel: string): Tools {
  const interpreter =
    python === undefined
      ? undefined
      : /[\\/]/.test(textOf(python))
        ? pathOf(python)
        : textOf(python);
  if (interpreter !== undefined && !findProgram(interpreter))
    refuse('python', python!, 'the name or path of a Python interpreter');
  return {
    python: interpreter,
    cflags: typeof cflags === 'object' ? cflags.join(' ') : cflags?.toString(),
    redis: redisUrlOf(redis),
    kernel: choiceOf('kernel', kernel ?? usualKernel, KERNELS),
  };
}
