// What all the charts of a run share.
import type { Case, Results } from '../../harness/results/schema.js';
import { fullNameOf, settingOf, whatRan } from '../words/names.js';
import { familyOf } from './families.js';
import type { Look } from './model.js';

export function subtitleOf(cases: readonly Case[], results: Results): string {
  return `${settingOf(cases)} · ${whatRan(cases, results)}`;
}

export function markFor(
  c: Case,
  cases: readonly Case[],
  results: Results,
): { label: string; strategy: string; look: Look } {
  const family = familyOf(c.strategy);
  const relatives = results.strategies.filter(({ name }) => familyOf(name) === family);
  const index = Math.max(
    0,
    relatives.findIndex(({ name }) => name === c.strategy),
  );
  return {
    label: fullNameOf(c, cases, results.environment),
    strategy: c.strategy,
    look: { family, index },
  };
}
