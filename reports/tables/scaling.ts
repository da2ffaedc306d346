// Strategy by size, and strategy by iteration limit.
import { isTimed } from '../../harness/results/cases.js';
import { groupsOf } from '../../system/lists.js';
import type { Case, Results } from '../../harness/results/schema.js';
import { pictureKey } from '../../harness/scenes/scenes.js';
import { sizeExponent } from '../../harness/statistics/sweeps.js';
import { type Sweep, ITERATIONS, seriesAlong, SIZE } from '../groups.js';
import { overtakings } from '../words/findings.js';
import { settingOf, sizeOf } from '../words/names.js';
import { fraction, whole } from '../words/numbers.js';
import { reasonsIn } from '../words/warnings.js';
import {
  type Field,
  ifTimed,
  numberCell,
  type Table,
  tabulate,
  timeCell,
  withInterval,
} from './model.js';
import { rankCell, strategyCell } from './speedup.js';

type Series = readonly Case[];

function timesAlong(
  along: Sweep,
  sweep: Series,
  results: Results,
  titleOf: (c: Case) => string,
): Field<Series>[] {
  return [
    { title: 'strategy', cell: ([c]) => strategyCell(c, sweep, results) },
    ...groupsOf(sweep, pictureKey).map(([first]) => ({
      title: titleOf(first),
      fields: withInterval(`ms_at_${along.valueOf(first)}`),
      cell: (series: Series) => timeCell(series.find((c) => pictureKey(c) === pictureKey(first))),
    })),
  ];
}

export function scalingTable(sweep: Series, results: Results): Table {
  const pictures = groupsOf(sweep, pictureKey);
  const rankAt = (end: string, cases: Series): Field<Series> => ({
    title: `rank, ${end}`,
    fields: [`rank_${end}_best`, `rank_${end}_worst`],
    cell: (series) =>
      series.filter((c) => cases.includes(c)).map(ifTimed((c) => rankCell(c, cases)))[0],
  });
  return {
    id: 'scaling',
    title: `Scaling with size: ${settingOf(sweep)}`,
    ...tabulate<Series>(seriesAlong(SIZE, sweep), [
      ...timesAlong(SIZE, sweep, results, sizeOf),
      {
        title: 'exponent',
        fields: ['exponent'],
        cell(series) {
          const exponent = sizeExponent(series.filter(isTimed));
          return numberCell(exponent?.value, (k) => fraction(k, exponent!.error));
        },
      },
      rankAt('first', pictures[0]),
      rankAt('last', pictures.at(-1)!),
    ]),
    notes: [
      'Time grows as pixels to the exponent. The ranks are those at the first and the last size.',
      ...overtakings(sweep, results),
      ...reasonsIn(sweep),
    ],
  };
}

export function iterationsTable(sweep: Series, results: Results): Table {
  return {
    id: 'iterations',
    title: `Time by iteration limit: ${settingOf(sweep)}`,
    ...tabulate<Series>(
      seriesAlong(ITERATIONS, sweep),
      timesAlong(ITERATIONS, sweep, results, (c) => whole(c.maxIterations)),
    ),
    notes: reasonsIn(sweep),
  };
}
