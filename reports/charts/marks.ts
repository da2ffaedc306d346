// What all the charts of a run share.
import type { Case, Results } from '../../harness/results/schema.js';
import { fullNameOf, machineOf, settingOf } from '../words/names.js';
import type { Look } from './model.js';

export function subtitleOf(cases: readonly Case[], { environment }: Results): string {
  return `${settingOf(cases)} · ${machineOf(environment)}`;
}

export function markFor(
  c: Case,
  cases: readonly Case[],
  results: Results,
): { label: string; strategy: string; look: Look } {
  return {
    label: fullNameOf(c, cases, results.environment),
    strategy: c.strategy,
    look: {
      index: Math.max(
        0,
        results.strategies.findIndex(({ name }) => name === c.strategy),
      ),
    },
  };
}
