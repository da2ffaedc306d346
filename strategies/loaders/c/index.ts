// A user's C or C++ file, which defines the function of include/mandelbench.h.
import { readFileSync, statSync } from 'node:fs';
import { baseFlags, runCompiler, whyNoCompiler } from '../../c/compiler.js';
import { computeWith, loadLibrary } from '../../c/library.js';
import type { Library } from '../../../system/ffi.js';
import type { Strategy } from '../../contract.js';
import type { Tools } from '../../index.js';
import { factsOf, unavailableFile } from '../facts.js';
import { splitFlags } from '../../../system/flags.js';

function declaredBy(library: Library): string {
  try {
    return library.func('const char *mandelbench_facts(void)')() as string;
  } catch {
    return '';
  }
}

export function load(file: string, { cflags = '' }: Tools): Strategy {
  const language = file.endsWith('.c') ? 'C' : 'C++';
  const missing = whyNoCompiler(language);
  if (missing) return unavailableFile(file, missing);

  // The cache must notice a change to any header, or to a file that the flags name.
  const own = splitFlags(cflags);
  const expanded = runCompiler(language, [...baseFlags(), '-E', file, ...own]);
  const named = own.filter((flag) => statSync(flag, { throwIfNoEntry: false })?.isFile());
  // Without this, a call to an undefined function links, and kills the process when it is reached.
  const flags = [...own, '-lm', ...(process.platform === 'linux' ? ['-Wl,--no-undefined'] : [])];
  const contents = [expanded, ...named.map((path) => readFileSync(path))];
  const library = loadLibrary({ language, source: file, flags, contents });
  try {
    computeWith(library, 1);
  } catch {
    throw new Error(
      'it must include "mandelbench.h" and define mandelbench_compute as declared there',
    );
  }

  const facts = factsOf(file, declaredBy(library));
  const hasPragma = /^\s*#\s*pragma\s+omp\s+parallel/m.test(readFileSync(file, 'latin1'));
  const hasOpenMp = own.some((flag) => /^-[fq]openmp(=|$)/.test(flag));
  return {
    ...facts,
    threaded: facts.threaded || (hasPragma && hasOpenMp),
    runsIn: `compiled ${language}`,
    open: ({ threads }) => ({
      label: hasPragma && !hasOpenMp ? 'without -fopenmp' : undefined,
      compute: computeWith(library, threads),
    }),
  };
}

export function importsIn(text: string): string[] {
  return [...text.matchAll(/^\s*#\s*include\s*"([^"\0]+)"/gm)].map(([, name]) => name);
}
