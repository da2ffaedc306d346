import { existsSync, mkdirSync, mkdtempSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileProblem, InputError } from './errors.js';

/** Node's own recursive mkdir never returns for some paths, such as any under /proc. */
function makeFolder(folder: string): void {
  if (existsSync(folder)) return;
  makeFolder(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  }
}

/** Makes the folder if need be, and proves that it takes files. */
export function ensureWritable(folder: string): void {
  try {
    makeFolder(folder);
    rmdirSync(mkdtempSync(join(folder, '.probe-')));
  } catch (error) {
    throw new InputError(
      `Cannot write to ${folder}: ${fileProblem(error)}; choose another place with --out.`,
    );
  }
}

/** The local time, as a file's name may hold it. */
export function timeStamp(): string {
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
  return local.toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '-');
}

/** A folder under `base` that no other run has. */
export function newFolder(base: string, prefix = ''): string {
  ensureWritable(base);
  const name = prefix + timeStamp();
  for (let k = 1; ; k++) {
    const folder = join(base, k === 1 ? name : `${name}_${k}`);
    try {
      mkdirSync(folder);
      return folder;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}
