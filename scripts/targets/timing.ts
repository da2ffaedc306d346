// Whether the harness's timings can be trusted, tried on cases whose truth is known.
import { join } from 'node:path';
import { median } from 'd3-array';
import { isFaster, speedupOver } from '../../harness/statistics/speedups.js';
import { significant } from '../../reports/words/numbers.js';
import { forkGuarded, stop } from '../../system/guarded.js';
import { atMost, type Goal, measure, repeated, withFiles } from './goal.js';
import { ENDINGS, EVEN_ROWS, knownKernel, type Language } from './known-kernels.js';

const RUNS = 20;
const EXTRA = { same: 0, twin: 0, one: 1, two: 2 };

type Other = Exclude<keyof typeof EXTRA, 'same'>;

interface Outcome {
  readonly isSlower: boolean;
  readonly isFaster: boolean;
  readonly ratio: number;
}

function filesIn(language: Language): Record<string, string> {
  return Object.fromEntries(
    Object.entries(EXTRA).map(([name, extra]) => [
      `${name}.${ENDINGS[language]}`,
      knownKernel(language, extra),
    ]),
  );
}

/** For each of the others, how it stood against the plain kernel in each run. */
async function against(
  folder: string,
  language: Language,
  others: readonly Other[],
): Promise<Record<Other, Outcome[]>> {
  const strategies = ['same', ...others].map((name) =>
    join(folder, `${name}.${ENDINGS[language]}`),
  );
  const runs = await repeated(RUNS, () => measure({ ...EVEN_ROWS, duration: 10, strategies }));
  const outcomesOf = (name: Other): Outcome[] =>
    runs.map((find) => ({
      isSlower: isFaster(find('same'), find(name)),
      isFaster: isFaster(find(name), find('same')),
      ratio: speedupOver(find(name), find('same')).value,
    }));
  return Object.fromEntries(others.map((name) => [name, outcomesOf(name)])) as Record<
    Other,
    Outcome[]
  >;
}

function found(what: string, outcomes: readonly Outcome[], least?: number): Goal {
  const hits = outcomes.filter(({ isSlower }) => isSlower).length;
  const read = significant(100 * (median(outcomes, ({ ratio }) => ratio)! - 1), 2);
  return {
    what,
    measured: `${hits} of ${RUNS}, as ${read}%`,
    ...(least && { target: `≥ ${least}`, isMet: hits >= least }),
  };
}

const ofRuns = (n: number): string => `${n} of ${RUNS}`;
const isToldApart = (outcome: Outcome): boolean => outcome.isSlower || outcome.isFaster;

export async function* differences(): AsyncGenerator<Goal> {
  for (const language of Object.keys(ENDINGS) as Language[]) {
    yield* withFiles(filesIn(language), async function* (folder) {
      // Numba takes a second to start, and four of its processes would leave time for only two rounds.
      const together: Other[][] =
        language === 'Numba' ? [['two'], ['twin', 'one']] : [['twin', 'one', 'two']];
      const outcomes = {} as Record<Other, Outcome[]>;
      for (const others of together)
        Object.assign(outcomes, await against(folder, language, others));
      const { twin, one, two } = outcomes;
      yield found(`${language}: 2% more work is found`, two, 19);
      yield found(`${language}: 1% more work is found`, one);
      yield atMost(`${language}: twins are told apart`, twin.filter(isToldApart).length, 1, ofRuns);
    });
  }
}

export function neighbours(): AsyncGenerator<Goal> {
  return withFiles(filesIn('C'), async function* (folder) {
    const neighbour = forkGuarded(new URL('neighbour.js', import.meta.url));
    const { twin, two } = await against(folder, 'C', ['twin', 'two']).finally(() =>
      stop(neighbour),
    );
    yield found('beside busy neighbours: 2% more work is found', two, 16);
    const falseWinners = twin.filter((outcome, k) => isToldApart(outcome) || two[k].isFaster);
    yield atMost('beside busy neighbours: a false winner', falseWinners.length, 2, ofRuns);
  });
}
