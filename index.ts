// The library. Whatever is exported here is kept for good.
import type { Results } from './harness/results/schema.js';
import { planOf } from './harness/plan/plan.js';
import { startResults } from './harness/run/recorder.js';
import { run } from './harness/run/run.js';
import { type Computed, computeScene } from './harness/render/counts.js';
import { type Check, verify as verifyStudy } from './harness/run/verify.js';
import type { Study } from './harness/settings/catalogue.js';
import { checkStudy } from './harness/settings/config.js';
import { pathOf } from './harness/settings/strategies.js';
import { claimFolder } from './reports/folder.js';
import { InputError } from './system/errors.js';

export type {
  Compute,
  Grid,
  Kernel,
  Notes,
  Options,
  Precision,
  Strategy,
} from './strategies/contract.js';
export type { Check, Computed, Results, Study };

function checked(study: Study): Study {
  return checkStudy(study, (_, problem) => {
    throw new InputError(`In the study, ${problem}`);
  });
}

/** Checks and times the study. With `out`, it keeps results.json there; else it writes nothing. */
export async function bench(
  study: Study = {},
  { signal }: { signal?: AbortSignal } = {},
): Promise<Results> {
  const settings = checked(study);
  const plan = await planOf(settings, signal);
  try {
    const folder = settings.out === undefined ? undefined : pathOf(settings.out);
    const results = startResults(plan, folder ? claimFolder(folder, settings) : undefined);
    for (const progress = run(plan, results, folder); !(await progress.next()).done;);
    return results;
  } finally {
    plan.discard();
  }
}

/** Checks without timing, on the study's scene or else on a suite of awkward ones. */
export async function verify(
  study: Study = {},
  { signal }: { signal?: AbortSignal } = {},
): Promise<Check[]> {
  return verifyStudy(checked(study), { signal });
}

/** The counts of one scene, by `fastest` unless the study names another strategy. */
export async function compute(study: Study = {}): Promise<Computed> {
  return computeScene(checked(study));
}

/** Writes the tables, charts and report.html of one run, or of several side by side. Returns their paths. */
export async function writeReports(
  results: Results | readonly Results[],
  folder: string,
): Promise<string[]> {
  return (await import('./reports/write.js')).writeReports([results].flat(), folder);
}
