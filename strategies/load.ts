// From a name or a file to a Strategy.
import { extname } from 'node:path';
import type { Strategy } from './contract.js';
import { loadBuiltIn, type Tools } from './index.js';

/** Plain data, so that it can be sent to the process that will run the strategy. */
export type Source = { readonly builtIn: string } | { readonly file: string };

const THREAD_VARIABLES = [
  'MANDELBENCH_THREADS',
  'OMP_NUM_THREADS',
  'NUMBA_NUM_THREADS',
  'NUMEXPR_NUM_THREADS',
  'RAYON_NUM_THREADS',
  'JULIA_NUM_THREADS',
  'GOMAXPROCS',
];

/** Call this before loading: most runtimes read their variable once, as they start. */
export function announceThreads(threads: number): void {
  for (const name of THREAD_VARIABLES) process.env[name] = String(threads);
}

const isScript = (file: string): boolean => /^\.[cm]?[jt]s$/.test(endingOf(file));
const isCompiled = (file: string): boolean => /^\.(c|cc|cpp|cxx)$/.test(endingOf(file));
const isPython = (file: string): boolean => endingOf(file) === '.py';

function endingOf(file: string): string {
  return extname(file).toLowerCase();
}

/** Whether the file is in a language that we load. Any other must be a program. */
export function isSourceFile(file: string): boolean {
  return isScript(file) || isCompiled(file) || isPython(file);
}

export async function loadStrategy(source: Source, tools: Tools): Promise<Strategy> {
  if ('builtIn' in source) return loadBuiltIn(source.builtIn, tools);
  const { file } = source;
  if (isScript(file)) return (await import('./user/script.js')).loadScript(file);
  if (isCompiled(file))
    return (await import('./user/compiled.js')).loadCompiled(file, tools.cflags);
  if (isPython(file)) return (await import('./user/python.js')).loadPython(file, tools.python);
  return (await import('./user/program.js')).loadProgram(file, [file]);
}
