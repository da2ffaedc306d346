// The languages of users' files. To add one, write its folder and list it here.
import { extname } from 'node:path';
import type { Loader } from './loader.js';
import { filesOf } from './text.js';

const LANGUAGES: readonly [endings: string, load: () => Promise<Loader>][] = [
  ['.py .pyx .ipynb', () => import('./python/index.js')],
  ['.ts .js .mjs .mts .cjs .cts', () => import('./script/index.js')],
  ['.c .cpp .cc .cxx', () => import('./c/index.js')],
];

export const ENDINGS = LANGUAGES.flatMap(([endings]) => endings.split(' '));

const endingOf = (file: string): string => extname(file).toLowerCase();

/** Whether the file is in a language that we load. Any other must be a program. */
export function isSourceFile(file: string): boolean {
  return ENDINGS.includes(endingOf(file));
}

export function loaderOf(file: string): Promise<Loader> {
  const language = LANGUAGES.find(([endings]) => endings.split(' ').includes(endingOf(file)));
  return language?.[1]() ?? import('./program/index.js');
}

/** The file itself, and all that its text imports or includes by a relative path. */
export async function withImports(file: string): Promise<string[]> {
  const loader = await loaderOf(file);
  return filesOf(file, (text) => loader.importsIn(text));
}
