// A user's Python file, which serve.py turns into a program.
import type { Strategy } from '../contract.js';
import { messageOf } from '../system/errors.js';
import { packagePath } from '../system/paths.js';
import { findPrograms } from '../system/programs.js';
import { unavailableFile } from './facts.js';
import { loadProgram } from './program.js';

/**
 * Without --python, takes the first interpreter on the PATH that has the file's imports: Linux
 * distributions install NumPy for their own Python, which need not come first.
 */
export async function loadPython(file: string, python?: string): Promise<Strategy> {
  const interpreters = python ? [python] : ['python3', 'python'].flatMap(findPrograms);
  let lacking: string | undefined;
  for (const interpreter of interpreters) {
    try {
      return await loadProgram(file, [
        interpreter,
        '-B',
        packagePath('strategies/user/serve.py'),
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
