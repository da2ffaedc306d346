// What it costs to take a kernel as it is, and whether the guards ever cry wolf.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { median } from 'd3-array';
import { isFault } from '../../harness/results/cases.js';
import { speedupOver } from '../../harness/statistics/speedups.js';
import { bench } from '../../index.js';
import { roughDuration, significant } from '../../reports/words/numbers.js';
import { LADDER } from '../../strategies/index.js';
import { isSourceFile } from '../../strategies/loaders/index.js';
import { packagePath } from '../../system/paths.js';
import { runCommand } from './commands.js';
import { atMost, type Goal, measure, repeated, withFiles } from './goal.js';
import { ENDINGS, knownKernel, type Language } from './known-kernels.js';

const SAMPLES = packagePath('test/fixtures/kernels');

export async function* own(): AsyncGenerator<Goal> {
  for (const language of Object.keys(ENDINGS) as Language[]) {
    const name = `whole.${ENDINGS[language]}`;
    yield* withFiles({ [name]: knownKernel(language, 0) }, async function* (folder) {
      const strategies = [join(folder, name), `${join(folder, name)}:point`];
      const three = await repeated(3, () =>
        measure({ strategies, sizes: 500, rounds: 4, budget: 1.5 }),
      );
      const ratio = median(three, (find) => speedupOver(find('point'), find('whole')).value)!;
      yield atMost(
        `${language}: our loop around one point, over the user's own`,
        ratio,
        1.05,
        (n) => `${significant(n, 4)}×`,
      );
    });
  }
  const three = await repeated(3, () => runCommand(['verify', join(SAMPLES, 'four_ways.py')]).ms);
  yield atMost('verify four_ways.py', median(three)!, 15_000, roughDuration);
}

export async function* alarms(): AsyncGenerator<Goal> {
  const files = [packagePath('examples'), packagePath('examples/python'), SAMPLES].flatMap(
    (folder) =>
      readdirSync(folder)
        .filter((name) => isSourceFile(name) || name.endsWith('.pl'))
        .map((name) => join(folder, name)),
  );
  // Three of the samples fix a limit each, so the runs take those in turn.
  const limits = [100, 120, 500];
  const strategies = [...LADDER.keys(), ...files];
  const runs = await repeated(20, () => {
    limits.push(limits.shift()!);
    return bench({ strategies, sizes: 64, iterations: limits[0], rounds: 2, budget: 0.01 });
  });
  const cases = runs
    .flatMap((results) => results.cases)
    .filter(({ status }) => status !== 'skipped');
  yield atMost(
    `false alarms in 20 runs, of ${cases.length} cases`,
    cases.filter(isFault).length,
    0,
    String,
  );
  for (const c of cases) if ('reason' in c) yield { what: c.strategy, measured: c.reason };
}
