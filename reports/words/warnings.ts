// Each warning says what is wrong, and what to do about it.
import {
  isFault,
  isFinished,
  isGivenUp,
  isTimed,
  mainPictures,
} from '../../harness/results/cases.js';
import { distinct, groupsOf } from '../../system/lists.js';
import { type Case, type Results, type Timed } from '../../harness/results/schema.js';
import { ENOUGH_ROUNDS } from '../../harness/statistics/estimate.js';
import { type Warning, warningsOf } from '../../harness/statistics/warnings.js';
import { fieldText, listed, settingOf, sizeOf, STATUS } from './names.js';
import { counted } from './numbers.js';
import { tooDeep } from './too-deep.js';
import { named } from './marks.js';

function word(warning: Warning, results: Results): string {
  if (!('cases' in warning)) {
    return warning.kind === 'unfinished'
      ? `The run stopped after ${results.cases.filter(isFinished).length} of ${counted(results.plannedCases, 'case')}. Repeat the command with --resume and the same --out to finish it.`
      : 'The run was resumed, so some cases of one picture did not take turns with each other. Repeat it in one go before you rely on a small difference.';
  }
  const { cases } = warning;
  const who = `${listed(
    distinct(cases, (c) => named(c.strategy)),
    4,
  )} (${counted(cases.length, 'case')})`;
  switch (warning.kind) {
    case 'noise':
      return `The machine was noisy: the rounds of ${who} disagree by over 15%. Speed-ups suffer far less than times, as their two sides took turns. For steadier times, close other programs and plug a laptop in.`;
    case 'drift':
      return `The times of ${who} drifted during the run, as when a CPU heats up or another program starts. Let the machine rest, and run again.`;
    case 'few-samples':
      return `There were fewer than ${ENOUGH_ROUNDS} rounds of ${who}, so those intervals are rough. Raise --duration (or --rounds, if you gave it), or time fewer strategies and sizes.`;
    case 'neighbour':
      return `Another program took the core from ${who}. That wait is left out of the times of pinned cases, but a case on several threads cannot be corrected. Close other programs, and run again.`;
    case 'given-up':
      return `To keep to --duration, ${who} did not run at the size of the main table. Raise --duration, or name the size with --sizes.`;
    case 'idle-threads': {
      const [{ threads, threadsUsed, variables }] = cases as Timed[];
      const set = variables && ` It ran with ${fieldText(variables)}.`;
      return `The work of ${who} was done by fewer threads than it was given: ${threadsUsed} of ${threads}.${set ?? ''} Check that it heeds its number of threads, and that no variable limits it.`;
    }
    case 'unsettled':
      return `The calls of ${who} were still getting faster when the warm-up ended, so those times may be too high. Raise --budget.`;
    case 'oversubscribed':
      return `More threads were asked of ${who} than the ${counted(results.environment.cores, 'core')} that can be used here, so the threads queue up. Lower --threads to see real scaling.`;
    case 'hidden-threads':
      return `More than one core was kept busy by ${who}, counted here as one thread. Mark such a strategy with --threaded NAME, and have it heed its number of threads.`;
    case 'own-clock':
      return `The time reported by ${who} is far less than its calls took. Check that it times all of its work.`;
    case 'doubtful-clock':
      return `The program of ${who} used far more CPU time than its own clock accounts for. Check that the clock covers all of its computing, and that its unit is right.`;
    case 'mixed-versions': {
      const sides = groupsOf(cases, (c) => `${c.versions?.Python} ${c.versions?.NumPy}`).map(
        (same) =>
          `${listed(
            distinct(same, (c) => c.strategy),
            3,
          )} on ${same[0].label}`,
      );
      return `No one interpreter has the imports of all your files, so this table also compares interpreters: ${sides.join('; ')}. Install the packages in one, and name it with --python.`;
    }
    case 'too-deep':
      return tooDeep(cases[0]);
  }
}

export function wordedWarnings(results: Results): string[] {
  return warningsOf(results).map((warning) => word(warning, results));
}

type Untimed = Extract<Case, { reason: string }>;

/** Why these cases have no time: one line for each strategy and reason. Faults, and the main table's reasons, are given elsewhere. */
export function reasonsIn(cases: readonly Case[], results: Results): string[] {
  const main = mainPictures(results).flat();
  const isTold = (c: Untimed): boolean =>
    isFault(c) ||
    (!isGivenUp(c) &&
      main.some(
        (other) => other.strategy === c.strategy && !isTimed(other) && other.reason === c.reason,
      ));
  const all = cases.filter((c): c is Untimed => !isTimed(c) && !isTold(c));
  const [untimed, givenUp] = [false, true].map((wanted) =>
    all.filter((c) => isGivenUp(c) === wanted),
  );
  const kindOf = (c: Untimed): string => `${c.strategy} ${c.status} ${c.reason}`;
  const lines = groupsOf(untimed, kindOf).map((same) => {
    const [c] = same;
    const isEverywhere =
      same.length === cases.filter(({ strategy }) => strategy === c.strategy).length;
    const where = isEverywhere ? '' : ` at ${listed(distinct(same, sizeOf), 3)}`;
    return `${named(c.strategy)}, ${STATUS[c.status]}${where}: ${c.reason.replace(/\.$/, '')}.`;
  });
  const sizes = listed(distinct(givenUp, sizeOf));
  return givenUp.length === 0
    ? lines
    : [
        ...lines,
        `To keep to --duration, some strategies were skipped at ${sizes}. To time them, raise --duration, or name the sizes with --sizes.`,
      ];
}

/** Of each strategy's wrong or failed cases, the first with each kind of trouble. */
export function distinctFaults<C extends Pick<Case, 'status' | 'strategy'>>(
  cases: readonly C[],
): (C & Untimed)[] {
  const faults = cases.filter((c): c is C & Untimed => isFault(c));
  const kindOf = (c: Untimed): string =>
    ((c.status === 'wrong' && c.diagnosis?.causes.join()) || c.reason).replace(/[\d,]+/g, '');
  return groupsOf(faults, (c) => `${c.strategy} ${kindOf(c)}`).map(([first]) => first);
}

export function faultHeading(c: Untimed): string {
  return `${c.strategy} ${c.status === 'wrong' ? 'is wrong' : 'failed'} on ${settingOf([c])}`;
}

/** For each of `distinctFaults`, where its picture of differences goes, if it has one. */
export function differencesFile(k: number, prefix = ''): string {
  return `differences/${prefix}wrong-${k + 1}.png`;
}
