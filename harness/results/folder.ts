// What may be done with a run that is in the folder already.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../system/errors.js';
import { ensureWritable, newFolder } from '../../system/folders.js';
import type { Value } from '../settings/catalogue.js';
import { pathOf } from '../settings/strategies.js';
import { machineDifferences } from './machines.js';
import { readResults, RESULTS_FILE, writeResults } from './file.js';
import type { Results, SourceProfile } from './schema.js';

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

/** Where the reports of these runs go. */
export function folderForReports(
  paths: readonly string[],

  out?: Value,
): string {
  const [path] = paths;
  const own = statSync(path).isDirectory()
    ? path
    : basename(path) === RESULTS_FILE
      ? dirname(path)
      : undefined;
  const folder =
    out !== undefined
      ? pathOf(out)
      : paths.length === 1 && own
        ? own
        : newFolder('results', 'report_');
  ensureWritable(folder);
  return folder;
}

/** Keeps the profiles with the run in the folder, in place of any of the same title. False if there is none. */
export function addProfiles(folder: string, profiles: readonly SourceProfile[]): boolean {
  if (profiles.length === 0 || !existsSync(join(folder, RESULTS_FILE))) return false;
  const results = readResults(folder);
  const others = (results.profiles ?? []).filter(
    ({ title }) => !profiles.some((one) => one.title === title),
  );
  writeResults(folder, { ...results, profiles: [...others, ...profiles] });
  return true;
}
