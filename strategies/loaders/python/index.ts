// A user's Python file, which serve.py turns into a program.
import type { Strategy } from '../../contract.js';
import type { Tools } from '../../index.js';
import { messageOf } from '../../../system/errors.js';
import { packagePath } from '../../../system/paths.js';
import { findPrograms } from '../../../system/programs.js';
import { unavailableFile } from '../facts.js';
import { loadProgram } from '../program/index.js';

/**
 * Without --python, takes the first interpreter on the PATH that has the file's imports: Linux
 * distributions install NumPy for their own Python, which need not come first.
 */
export async function load(file: string, { python }: Tools): Promise<Strategy> {
  const interpreters = python ? [python] : ['python3', 'python'].flatMap(findPrograms);
  let lacking: string | undefined;
  for (const interpreter of interpreters) {
    try {
      return await loadProgram(file, [
        interpreter,
        '-B',
        packagePath('strategies/loaders/python/serve.py'),
        file,
      ]);
    } catch (error) {
      if (!messageOf(error).startsWith('ModuleNotFoundError')) throw error;
      lacking ??= messageOf(error);
    }
  }
  if (lacking)
    throw new Error(`${lacking}; install it, or choose another interpreter with --python`);
  return unavailableFile(file, 'no Python was found: install it, or name it with --python');
}

export function importsIn(text: string): string[] {
  return [...text.matchAll(/^\s*(?:import|from)\s+([\w., ]+)/gm)]
    .flatMap(([, names]) => names.split(/[, ]+/))
    .flatMap((name) =>
      ['.py', '/__init__.py'].map((end) => `./${name.replaceAll('.', '/')}${end}`),
    );
}
