// The flags that a user's C or C++ needs, and every file that they bring into its build.
import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { isFile } from '../../../system/programs.js';
import { baseFlags } from '../../c/build.js';
import { type Choice, compilerVersion, runCompiler } from '../../c/compiler.js';
import { cachePath } from '../../../system/cache.js';

export const isOpenMp = (flag: string): boolean => /^-[fq]openmp(=|$)/.test(flag);

/** Where Homebrew and MacPorts put LLVM's OpenMP runtime: its headers, and its library. */
function libompFolders(): [include: string, lib: string] | undefined {
  const prefixes = [process.env.HOMEBREW_PREFIX, '/opt/homebrew', '/usr/local'].flatMap(
    (prefix) => prefix ?? [],
  );
  return [
    ...prefixes.map((prefix): [string, string] => [
      join(prefix, 'opt/libomp/include'),
      join(prefix, 'opt/libomp/lib'),
    ]),
    ['/opt/local/include/libomp', '/opt/local/lib/libomp'] as [string, string],
  ].find(([include]) => existsSync(join(include, 'omp.h')));
}

export const NO_LIBOMP = 'Apple\'s clang has no OpenMP of its own: run "brew install libomp"';

/** Apple's clang refuses -fopenmp, though its front end has it. Nothing, if the runtime is missing. */
export function withOpenMpFor(choice: Choice, flags: readonly string[]): string[] | undefined {
  if (!flags.some(isOpenMp) || !compilerVersion(choice)?.startsWith('Apple')) return [...flags];
  const [include, lib] = libompFolders() ?? [];
  const instead = ['-Xpreprocessor', '-fopenmp', `-I${include}`, `-L${lib}`, '-lomp'];
  return lib === undefined ? undefined : flags.flatMap((flag) => (isOpenMp(flag) ? instead : flag));
}

/** The words of the flags, with those that are meant for the linker or stand in a response file. */
function allWords(flags: readonly string[]): string[] {
  return flags.flatMap((flag) => {
    if (flag.startsWith('-Wl,')) return flag.split(',');
    const isResponseFile = flag.startsWith('@') && isFile(flag.slice(1));
    return isResponseFile
      ? [flag.slice(1), ...readFileSync(flag.slice(1), 'utf8').split(/\s+/)]
      : [flag];
  });
}

function valuesAfter(option: string, words: readonly string[]): string[] {
  return words.flatMap((word, k) =>
    word.startsWith(option) ? [word.slice(option.length) || (words[k + 1] ?? '')] : [],
  );
}

/**
 * Flags that put an empty header in place of each missing one. That of a window library, say, then
 * matters only if the kernel uses it.
 */
export function withoutMissingHeaders(
  choice: Choice,
  source: string,
  flags: readonly string[],
): string[] {
  const { stdout } = runCompiler(choice, [...baseFlags(choice), '-M', '-MG', source, ...flags]);
  const missing = (stdout.match(/(?:\\ |\S)+/g) ?? []).filter(
    (word) => /^\w[\w./+-]*$/.test(word) && !word.includes('..') && !isFile(word),
  );
  const folder = cachePath(missing);
  for (const header of missing) {
    mkdirSync(dirname(join(folder, header)), { recursive: true });
    writeFileSync(join(folder, header), '');
  }
  return ['-idirafter', folder];
}

/** What the cache must notice a change to: every header, further source, object file and library. */
export function inputsOf(
  choice: Choice,
  source: string,
  flags: readonly string[],
): { contents: (string | Buffer)[]; files: string[] } {
  const base = baseFlags(choice);
  const words = allWords([...base, ...flags]);
  const folders = [
    ...valuesAfter('-L', words),
    ...(process.env.LIBRARY_PATH?.split(delimiter) ?? []),
    '/usr/local/lib',
  ];
  const libraries = valuesAfter('-l', words).flatMap((name) => {
    const files = name.startsWith(':')
      ? [name.slice(1)]
      : ['a', 'so', 'dylib', 'dll.a'].map((end) => `lib${name}.${end}`);
    const own = folders.flatMap((folder) => files.map((file) => join(folder, file))).filter(isFile);
    const isSystems = own.length === 0 && name !== 'm';
    return isSystems ? runCompiler(choice, [`-print-file-name=${files[0]}`]).stdout.trim() : own;
  });
  const named = [...words.map((word) => word.replace(/^-[\w-]+=/, '')), ...libraries].filter(
    isFile,
  );
  const expanded = runCompiler(choice, [...base, '-E', source, ...flags]).stdout;
  const included = Array.from(expanded.matchAll(/^# \d+ "(.*)"/gm), ([, path]) =>
    path.replace(/\\(.)/g, '$1'),
  );
  return {
    contents: [expanded, ...named.flatMap((path) => [realpathSync(path), readFileSync(path)])],
    files: [...new Set([...included, ...named])].map((path) => resolve(path)),
  };
}
