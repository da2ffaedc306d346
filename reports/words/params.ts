// The sweeps of a numeric --param, and which value is best.
import { caseKey, isTimed } from '../../harness/results/cases.js';
import type { Case } from '../../harness/results/schema.js';
import {
  fastestFirst,
  isFaster,
  type Order,
  orderOf,
  speedupOver,
} from '../../harness/statistics/speedups.js';
import { distinct, groupsOf } from '../../system/lists.js';
import { listed, nameOf } from './names.js';
import { times } from './numbers.js';
import { named } from './marks.js';

export interface ParamSweep {
  readonly name: string;
  /** The cases of one strategy: a series for each way in which they differ otherwise, by rising value. */
  readonly series: readonly (readonly Case[])[];
  readonly best: Case;
  /** Whether the best value is clearly ahead of all the others. */
  readonly isClear: boolean;
  readonly verdict: string;
}

export const valueOf = (c: Case, name: string): number => Number(c.params?.[name] ?? NaN);

export function without(c: Case, name: string): Case {
  return {
    ...c,
    params: Object.fromEntries(Object.entries(c.params ?? {}).filter(([key]) => key !== name)),
  };
}

export function paramSweeps(cases: readonly Case[]): ParamSweep[] {
  return groupsOf(cases, (c) => c.strategy).flatMap((own) =>
    Object.keys(own[0].params ?? {}).flatMap((name) => {
      const isNumeric = own.every((c) => Number.isFinite(valueOf(c, name)));
      if (!isNumeric || distinct(own.filter(isTimed), (c) => valueOf(c, name)).length < 2)
        return [];
      const series = groupsOf(own, (c) => caseKey(without(c, name))).map((one) =>
        one.sort((a, b) => valueOf(a, name) - valueOf(b, name)),
      );
      const [best] = fastestFirst(own);
      const rivals = fastestFirst(series.find((one) => one.includes(best))!).filter(
        (c) => c !== best,
      );
      const valuesThat = (order: Order): string[] =>
        rivals.filter((c) => orderOf(best, c) === order).map((c) => String(valueOf(c, name)));
      const [tied, open] = [valuesThat('tied'), valuesThat('undecided')];
      const worst = rivals.at(-1);
      const gain =
        worst && isFaster(best, worst)
          ? `, ${times(speedupOver(worst, best))} as fast as at ${valueOf(worst, name)}`
          : '';
      const ties =
        (tied.length > 0 ? `, and is tied with ${listed(tied, 6)}` : '') +
        (open.length > 0
          ? `. Against ${listed(open, 6)} it is undecided, and more --rounds would settle that`
          : '');
      const who = nameOf(
        without(best, name),
        own.map((c) => without(c, name)),
      );
      return [
        {
          name,
          series,
          best,
          isClear: tied.length + open.length === 0,
          verdict: `${named(who)} is fastest at ${name}=${valueOf(best, name)}${gain}${ties}.`,
        },
      ];
    }),
  );
}
