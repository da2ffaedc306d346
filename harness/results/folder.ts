// Where a run is written, and what may be done with a run that is there already.
import { existsSync, mkdirSync, mkdtempSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileProblem, InputError } from '../../strategies/system/errors.js';
import { machineDifferences } from './environment.js';
import { readResults, RESULTS_FILE } from './file.js';
import type { Results } from './schema.js';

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
    rmdirSync(mkdtempSync(join(folder, '.trial-')));
  } catch (error) {
    throw new InputError(
      `Cannot write to ${folder}: ${fileProblem(error)}; choose another place with --out.`,
    );
  }
}

/** A folder under `base` that no other run has, named after the local time. */
export function newFolder(base: string, prefix = ''): string {
  ensureWritable(base);
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
  const name = prefix + local.toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '-');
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

/** The run to resume, if there is one. No run is replaced unless the user has said so. */
export function earlierRun(
  folder: string,
  { resume, overwrite }: { resume?: boolean; overwrite?: boolean },
): Results | undefined {
  if (overwrite || !existsSync(join(folder, RESULTS_FILE))) return undefined;
  if (resume) return readResults(folder);
  throw new InputError(
    `${folder} already holds a run: add --resume to finish it or --overwrite to replace it, or choose another --out.`,
  );
}

export function checkResumable(earlier: Results, now: Results): void {
  const machine = machineDifferences(earlier.environment, now.environment);
  if (machine.length > 0)
    throw new InputError(`Cannot resume a run from another machine: ${machine.join('; ')}.`);
  const changed = Object.keys(now.settings).filter(
    (name) => earlier.settings[name] !== now.settings[name],
  );
  if (changed.length > 0) {
    throw new InputError(
      `Cannot resume with other settings (${changed.join('; ')}): the run began as "${earlier.command}".`,
    );
  }
}
