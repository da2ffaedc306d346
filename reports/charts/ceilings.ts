// Each strategy's rate of iterations, against the most that its kind of loop could reach on this CPU.
import { max } from 'd3-array';
import { isTimed } from '../../harness/results/cases.js';
import type { Case, Results, Timed } from '../../harness/results/schema.js';
import { inverse } from '../../harness/statistics/estimate.js';
import { fastestFirst, timeOf } from '../../harness/statistics/speedups.js';
import { listed } from '../words/names.js';
import { percent, scaled } from '../words/numbers.js';
import { familyOf } from './families.js';
import { markFor, subtitleOf } from './marks.js';
import type { RowChart } from './model.js';
import { barOf } from './rows.js';

const CEILINGS = [
  ['one chain', 'chainRate'],
  ['scalar', 'scalarLimit'],
  ['vectors', 'coreLimit'],
] as const;

/** The lowest ceiling that can bind a family: passes over arrays have many orbits under way. */
const LOWEST = { arrays: 1, vectors: 2 } as Partial<Record<string, number>>;

const rateOf = (c: Timed): number => (1000 * c.sumOfCounts) / timeOf(c).value;

function bindingOf(c: Timed, cores: number): string | undefined {
  const used = Math.min(c.threads, cores);
  const [name, key] =
    CEILINGS.slice(LOWEST[familyOf(c.strategy)] ?? 0).find(
      ([, own]) => rateOf(c) <= used * (c[own] ?? 0),
    ) ?? [];
  return (
    key && `${percent(rateOf(c) / (used * c[key]!))} of ${used > 1 ? `${used} × ` : ''}${name}`
  );
}

export function ceilingsChart(cases: readonly Case[], results: Results): RowChart {
  const { cores } = results.environment;
  const [{ precision }] = cases;
  const timed = fastestFirst(cases).filter((c) => c.scalarLimit && c.ranPrecision === precision);
  const isCounted = (c: Timed): boolean => {
    const facts = results.strategies.find(({ name }) => name === c.strategy);
    return !facts?.skipsPixels && !facts?.offCpu && !!bindingOf(c, cores);
  };
  const rows = timed.filter(isCounted).map((c) => ({
    ...markFor(c, cases, results),
    ...barOf(scaled(inverse(timeOf(c)), c.sumOfCounts / 1e6), bindingOf(c, cores)!),
  }));
  const references = CEILINGS.map(([label, key]): { label: string; value: number } => ({
    label,
    value: (max(timed, (c) => c[key]) ?? NaN) / 1e9,
  }));
  if (cores > 1) references.push({ label: 'all cores', value: cores * references[2].value });
  const absent = [
    ...new Set(
      cases
        .filter(isTimed)
        .filter((c) => !timed.includes(c) || !isCounted(c))
        .map((c) =>
          c.ranPrecision === precision ? c.strategy : `${c.strategy} in ${c.ranPrecision}`,
        ),
    ),
  ];
  return {
    kind: 'bars',
    id: 'ceilings',
    title: 'Each strategy against the ceiling that binds it',
    subtitle: subtitleOf(cases, results),
    x: { title: 'iterations a second (billions, log scale)', scale: 'log' },
    base: 10 ** Math.floor(Math.log10(Math.min(1, ...rows.flatMap(({ values }) => values)) / 1.5)),
    rows,
    references,
    notes: [
      'The ceilings are bare loops, timed in this run: one orbit whose every step waits for the last, several orbits in scalar arithmetic, and several in the widest vectors. All cores is the last of these times the number of cores. A bar far below its ceiling is held back by something else, such as an interpreter or memory.',
      ...(absent.length > 0
        ? [
            `Left out, since they skip pixels, use another precision or leave the CPU: ${listed(absent, 6)}.`,
          ]
        : []),
    ],
  };
}
