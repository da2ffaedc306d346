// Strategy by size, and strategy by iteration limit.
import { isTimed } from '../../harness/results/cases.js';
import { groupsOf } from '../../system/lists.js';
import type { Case, Results } from '../../harness/results/schema.js';
import { pictureKey } from '../../harness/scenes/scenes.js';
import { KNOWN_ROUNDS } from '../../harness/statistics/estimate.js';
import { isRough } from '../../harness/statistics/growth.js';
import { sizeExponent } from '../../harness/statistics/sweeps.js';
import { type Sweep, ITERATIONS, seriesAlong, SIZE } from '../groups.js';
import { overtakings } from '../words/growth.js';
import { settingOf, sizeOf } from '../words/names.js';
import { fraction, whole } from '../words/numbers.js';
import { reasonsIn } from '../words/warnings.js';
import {
  type Cell,
  type Field,
  numberCell,
  type Table,
  tabulate,
  timeCell,
  withInterval,
} from './model.js';
import { rankCell, strategyCell } from './speedup.js';

type Series = readonly Case[];

/** With more sizes than this, the table has no room for the exponent and the ranks. The CSV keeps them. */
const FEW_SIZES = 4;
/** More strategies than this pass each other too often for a list of it to be read. */
const FEW_STRATEGIES = 6;

const isRoughCase = (c?: Case): boolean => !!c && isTimed(c) && isRough(c);

function pointCell(c?: Case): Cell | string | undefined {
  const cell = timeCell(c);
  return typeof cell === 'object' && isRoughCase(c) ? { ...cell, text: `~${cell.text}` } : cell;
}

function roughNotes(sweep: Series): string[] {
  return sweep.some(isRoughCase)
    ? [`A time with ~ is rough: it had fewer than ${KNOWN_ROUNDS} rounds, and gets no rank.`]
    : [];
}

function timesAlong(
  along: Sweep,
  sweep: Series,
  results: Results,
  titleOf: (c: Case) => string,
): Field<Series>[] {
  return [
    {
      title: 'strategy',
      cell: (series) => strategyCell(series.findLast(isTimed) ?? series[0], sweep, results),
    },
    ...groupsOf(sweep, pictureKey).map(([first, ...rest]) => ({
      title: titleOf(first),
      isHidden: sweep.some(isTimed) && [first, ...rest].every(({ status }) => status === 'skipped'),
      fields: withInterval(`ms_at_${along.valueOf(first)}`),
      cell: (series: Series) => pointCell(series.find((c) => pictureKey(c) === pictureKey(first))),
    })),
  ];
}

export function scalingTable(sweep: Series, results: Results): Table {
  const pictures = groupsOf(sweep, pictureKey);
  const all = seriesAlong(SIZE, sweep);
  const isHidden = pictures.length > FEW_SIZES;
  const rankAt = (end: string, cases: Series): Field<Series> => {
    const ranked = cases.filter(isTimed).filter((c) => !isRough(c));
    return {
      title: `rank, ${end}`,
      fields: [`rank_${end}_best`, `rank_${end}_worst`],
      isHidden: isHidden || ranked.length === 0,
      cell: (series) => ranked.filter((c) => series.includes(c)).map((c) => rankCell(c, ranked))[0],
    };
  };
  return {
    id: 'scaling',
    title: `Scaling with size: ${settingOf(sweep)}`,
    ...tabulate<Series>(all, [
      ...timesAlong(SIZE, sweep, results, sizeOf),
      {
        title: 'exponent',
        fields: ['exponent'],
        isHidden,
        cell(series) {
          const exponent = sizeExponent(series.filter(isTimed));
          return numberCell(exponent?.value, (k) => fraction(k, exponent!.error));
        },
      },
      rankAt('first', pictures[0]),
      rankAt('last', pictures.at(-1)!),
    ]),
    notes: [
      ...(isHidden
        ? []
        : [
            'Time grows as pixels to the exponent. Ranks are those at the first and the last size.',
          ]),
      ...roughNotes(sweep),
      ...(all.length <= FEW_STRATEGIES ? overtakings(sweep, results) : []),
      ...reasonsIn(sweep, results),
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
    notes: [...roughNotes(sweep), ...reasonsIn(sweep, results)],
  };
}
