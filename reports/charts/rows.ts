// The charts with one row for each case of a picture.
import { isTimed } from '../../harness/results/cases.js';
import { groupsOf } from '../../system/lists.js';
import type { Case, Results, Timed } from '../../harness/results/schema.js';
import type { Estimate } from '../../harness/statistics/estimate.js';
import { baselineIn, speedupOver, timeOf } from '../../harness/statistics/speedups.js';
import { PRECISION, stepTo, timedSeries } from '../groups.js';
import { balanceOf, busyTimes, parallelCases } from '../tables/parallel.js';
import { markOf, nameOf, notesOnMarks, STATUS } from '../words/names.js';
import { duration, megabytes, percent, times, whole } from '../words/numbers.js';
import { markFor, subtitleOf } from './marks.js';
import type { Row, RowChart } from './model.js';
import { isProgram, memoryNote, ownBytes } from '../tables/costs.js';

export type Bar = Pick<Row, 'values' | 'interval' | 'text'>;

export function barOf({ value, low, high }: Estimate, text: string): Bar {
  return { values: [value], interval: [low, high], text };
}

/** A case without a time keeps its row, and says why it is empty. */
export function rowsOf(
  shown: readonly Case[],
  cases: readonly Case[],
  results: Results,
  bar: (c: Timed) => Bar,
): Row[] {
  return shown.map((c) => ({
    ...markFor(c, cases, results),
    ...(isTimed(c) ? bar(c) : { values: [], text: STATUS[c.status] }),
  }));
}

export function markNote(rows: readonly Row[]): string[] {
  return notesOnMarks(rows.map(({ text }) => text));
}

export function ladderChart(cases: readonly Case[], results: Results): RowChart {
  const timed = cases.filter(isTimed);
  const origin = baselineIn(cases, results.baseline) ?? timed[0];
  const steps = new Map(timed.map((c) => [c, stepTo(c, cases, results)]));
  const branch = (parent?: Timed): Timed[] =>
    timed.filter((c) => steps.get(c)?.from === parent).flatMap((c) => [c, ...branch(c)]);
  const shown = [...branch(), ...cases.filter((c) => !isTimed(c))];
  const rows = rowsOf(shown, cases, results, (c) => {
    const step = steps.get(c);
    const from = step?.from ?? origin;
    return {
      values: [speedupOver(origin, c).value],
      text:
        from === c ? '' : `${times(speedupOver(from, c))}${markOf(c, from)} over ${from.strategy}`,
      parent: step && markFor(step.from, cases, results).label,
    };
  });
  return {
    kind: 'tree',
    id: 'ladder',
    title: 'The ladder: what each idea bought',
    subtitle: subtitleOf(cases, results),
    x: { title: `speed-up over ${origin && nameOf(origin, cases)} (×, log scale)`, scale: 'log' },
    base: 1,
    rows: rows.some(({ parent }) => parent) ? rows : [],
    notes: [
      'Each strategy branches from the one that it builds on. A step to the right is a gain.',
      ...markNote(rows),
    ],
  };
}

function balanceChart(shown: readonly Timed[], cases: readonly Case[], results: Results): RowChart {
  const rows = rowsOf(shown, cases, results, (c) => ({
    values: busyTimes(c),
    text: `${percent(balanceOf(c))} balanced`,
  }));
  const withDecomposition = (row: Row, { decomposition }: Timed): Row =>
    !decomposition || row.label.includes(decomposition)
      ? row
      : { ...row, label: `${row.label}, ${decomposition}` };
  return {
    kind: 'bars',
    id: 'balance',
    title: "Each worker's busy time",
    subtitle: subtitleOf(cases, results),
    x: { title: 'busy time in a typical call (ms)', scale: 'linear' },
    base: 0,
    rows: rows.map((row, k) => withDecomposition(row, shown[k])),
    notes: ['One bar a worker. The call lasts at least as long as its longest bar.'],
  };
}

/** In a sweep each strategy gets its own, or a fast one's bars would be too short to compare. */
export function balanceCharts(cases: readonly Case[], results: Results): RowChart[] {
  const byStrategy = groupsOf(parallelCases(cases), (c) => c.strategy);
  const groups = byStrategy.some(({ length }) => length > 1) ? byStrategy : [byStrategy.flat()];
  return groups.map((shown) => balanceChart(shown, cases, results));
}

export function precisionChart(cases: readonly Case[], results: Results): RowChart {
  const pairs = timedSeries(PRECISION, cases);
  const changed = pairs.at(0)?.[1].pixelsOffF64;
  return {
    kind: 'bars',
    id: 'precision',
    title: 'f32 beside f64',
    subtitle: subtitleOf(cases, results),
    x: { title: 'speed-up over the same strategy in f64 (×)', scale: 'linear' },
    base: 0,
    rows: pairs.flatMap((pair) =>
      pair.map((c, variant) => {
        const mark = markFor(c, cases, results);
        const gain = speedupOver(pair[0], c);
        return {
          ...mark,
          look: { ...mark.look, variant },
          ...barOf(gain, `${times(gain)}, ${duration(timeOf(c))}`),
        };
      }),
    ),
    notes: [
      `Whiskers are 95% intervals.${changed === undefined ? '' : ` In f32, ${whole(changed)} pixels get another count.`}`,
    ],
  };
}

/** A program's memory is its whole process, and another kernel's only what it adds to ours: two charts. */
export function memoryCharts(cases: readonly Case[], results: Results): RowChart[] {
  const kinds = groupsOf(cases, (c) => isProgram(c, results)).filter((own) => own.some(isTimed));
  return kinds.map((own) => {
    const chart = memoryChart(own, results);
    const whose = isProgram(own[0], results)
      ? 'of whole programs'
      : "that kernels add to the harness's process";
    return kinds.length > 1 ? { ...chart, title: `${chart.title} ${whose}` } : chart;
  });
}

function memoryChart(cases: readonly Case[], results: Results): RowChart {
  return {
    kind: 'bars',
    id: 'memory',
    title: 'Peak memory',
    subtitle: subtitleOf(cases, results),
    x: { title: 'peak resident memory (MB)', scale: 'linear' },
    base: 0,
    rows: rowsOf(cases, cases, results, (c) => {
      const bytes = ownBytes(c);
      return bytes === undefined
        ? { values: [], text: 'not known' }
        : { values: [bytes / 1e6], text: megabytes(bytes) };
    }),
    notes: [memoryNote(cases)],
  };
}
