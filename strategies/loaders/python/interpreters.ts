// Finds the Pythons of this machine.
import { spawnSync } from 'node:child_process';
import { findPrograms, whyOnlyAStub } from '../../../system/programs.js';

export const NO_PYTHON = 'no Python was found: install it, or name it with --python';

/** Windows has a python.exe that only opens its Store. With an argument it fails, and opens nothing. */
function isStoreStub(path: string): boolean {
  return (
    /[\\/]WindowsApps[\\/]/i.test(path) &&
    spawnSync(path, ['-c', ''], { windowsHide: true }).status !== 0
  );
}

const candidates = (): string[] => ['python3', 'python', 'py'].flatMap(findPrograms);

/** The one that the user named, or else all on the PATH, in its order. */
export function interpreters(chosen?: string): string[] {
  return chosen
    ? [chosen]
    : candidates().filter((path) => !whyOnlyAStub(path) && !isStoreStub(path));
}

export function whyNoPython(): string {
  return candidates().map(whyOnlyAStub).find(Boolean) ?? NO_PYTHON;
}
