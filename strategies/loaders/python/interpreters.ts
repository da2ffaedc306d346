// Finds the Pythons of this machine.
import { spawnSync } from 'node:child_process';
import { findPrograms, whyOnlyAStub } from '../../../system/programs.js';
import type { Tools } from '../../index.js';

export const NO_PYTHON = 'no Python was found: install it, or name it with --python';

/** Windows has a python.exe that only opens its Store. With an argument it fails, and opens nothing. */
function isStoreStub(path: string): boolean {
  return (
    /[\\/]WindowsApps[\\/]/i.test(path) &&
    spawnSync(path, ['-c', ''], { windowsHide: true }).status !== 0
  );
}

/** Folder by folder, since a virtual environment on Windows has only a python.exe, and must still come first. */
const candidates = (): string[] => [...findPrograms('python3', 'python'), ...findPrograms('py')];

/** The one that the user named, or else all on the PATH: the run's own first, and then in the PATH's order. */
export function interpreters({ python, firstPython }: Tools): string[] {
  if (python) return [python];
  const all = candidates().filter((path) => !whyOnlyAStub(path) && !isStoreStub(path));
  return [...new Set(firstPython ? [firstPython, ...all] : all)];
}

export function whyNoPython(): string {
  return candidates().map(whyOnlyAStub).find(Boolean) ?? NO_PYTHON;
}
