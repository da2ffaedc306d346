// Which strategies the user means, and how they are to be set up.
import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import {
  DECOMPOSITIONS,
  isDecomposition,
  MOST_TILES,
} from '../../strategies/grid/decomposition.js';
import { BUILT_IN, KERNELS, type Tools } from '../../strategies/index.js';
import { isSourceFile, type Source } from '../../strategies/load.js';
import { InputError } from '../../strategies/system/errors.js';
import { findProgram, isExecutable, isFile } from '../../strategies/system/programs.js';
import type { Study, Value } from './catalogue.js';
import { choiceOf, listOf, numberListOf, refuse, textOf, wholeIn } from './values.js';

export const MOST_THREADS = 1024;

export function looksLikePath(text: string): boolean {
  return /[\\/.]/.test(text);
}

/** Shells leave ~ alone after a comma or an equals sign. */
export function pathOf(value: Value, from = '.'): string {
  const text = textOf(value);
  return resolve(from, /^~([\\/]|$)/.test(text) ? join(homedir(), text.slice(1)) : text);
}

export function sourceOf(text: string): Source {
  const file = pathOf(text);
  const ending = ['.py', '.ts', '.js', '.mjs', '.c', '.cpp'].find((end) => isFile(file + end));
  if (ending && !BUILT_IN.has(text) && !isFile(file))
    throw new InputError(
      `There is no strategy ${JSON.stringify(text)}: did you mean ${looksLikePath(text) ? '' : './'}${text}${ending}?`,
    );
  if (BUILT_IN.has(text) || (!looksLikePath(text) && !isFile(file)))
    return { builtIn: choiceOf('strategy', text, [...BUILT_IN.keys()]) };
  if (!isFile(file))
    throw new InputError(
      `There is no file ${JSON.stringify(text)}: give a built-in name, or the path of your strategy.`,
    );
  if (!isSourceFile(file) && !isExecutable(file)) {
    throw new InputError(
      `${JSON.stringify(text)} cannot be run: give a .ts, .js, .mjs, .c, .cpp or .py file, or an executable program.`,
    );
  }
  return { file: realpathSync(file) };
}

export function sourcesOf(strategies: Value): Source[] {
  const isOneFile =
    typeof strategies === 'string' && looksLikePath(strategies) && isFile(pathOf(strategies));
  const sources = (isOneFile ? [strategies] : listOf('strategies', strategies)).map(sourceOf);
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

export function threadsOf({ threads }: Study): number[] | undefined {
  if (threads === undefined) return undefined;
  const counts = numberListOf('threads', threads).map((n) =>
    wholeIn('threads', n, 1, MOST_THREADS),
  );
  return [...new Set(counts)].sort((a, b) => a - b);
}

export function decompositionsOf({ decomposition }: Study): string[] | undefined {
  if (decomposition === undefined) return undefined;
  const names = listOf('decomposition', decomposition).map((text) => {
    const name = text === 'tiles' ? 'tiles-8' : text.toLowerCase();
    if (isDecomposition(name)) return name;
    if (name.startsWith('tiles'))
      refuse('decomposition', text, `tiles-N for N × N tiles, with N from 1 to ${MOST_TILES}`);
    return choiceOf('decomposition', text, DECOMPOSITIONS);
  });
  return [...new Set(names)];
}
