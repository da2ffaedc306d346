// A run as its reports show it: the rows of --only, in the order of --order.
import { isTimed, mainPictures, variantKey } from '../harness/results/cases.js';
import type { Case, Results } from '../harness/results/schema.js';
import { contenders, fastestFirst } from '../harness/statistics/speedups.js';
import { uniqueBy } from '../system/lists.js';
import { nameOf } from './words/names.js';

/** The records of strategies that are left out stay, since a strategy's colour goes by its place among them. */
export function asShown(results: Results): Results {
  const { only, order, baseline } = results;
  const names = only ?? results.strategies.map(({ name }) => name);
  const cases = results.cases.filter(({ strategy }) => names.includes(strategy));
  if (only && order === 'given')
    cases.sort((a, b) => names.indexOf(a.strategy) - names.indexOf(b.strategy));
  const isGone = only && !cases.some((c) => c.strategy === baseline || variantKey(c) === baseline);
  const timed = names.filter((name) => cases.some((c) => c.strategy === name && isTimed(c)));
  const strategies = results.strategies.map((one) => {
    const isOrphan = order === 'given' && !names.includes(one.buildsOn ?? '');
    return isOrphan ? { ...one, buildsOn: timed[timed.indexOf(one.name) - 1] } : one;
  });
  return { ...results, cases, strategies, baseline: isGone ? (timed[0] ?? baseline) : baseline };
}

/** Whether the user's rows are the steps of an optimisation, and so belong in their own order. */
export function isAStory({ order, strategies, cases }: Results): boolean {
  const isShown = (name?: string): boolean => cases.some(({ strategy }) => strategy === name);
  const isUsers = (name?: string): boolean =>
    strategies.some((one) => one.name === name && !one.builtIn && isShown(name));
  return order
    ? order === 'given'
    : strategies.some(({ name, buildsOn }) => isUsers(name) && isUsers(buildsOn));
}

export function bySpeed(cases: readonly Case[]): Case[] {
  return [...fastestFirst(cases), ...cases.filter((c) => !isTimed(c))];
}

/** The rows that may be the baseline: each with a time, and none that is wrong anywhere. */
export function baselinesOf(results: Results): { key: string; strategy: string; name: string }[] {
  const cases = mainPictures(asShown(results)).flat();
  return uniqueBy(contenders(cases), variantKey).map((c) => ({
    key: variantKey(c),
    strategy: c.strategy,
    name: nameOf(c, cases),
  }));
}
