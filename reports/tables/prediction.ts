// What the counts predict for a parallel case, beside what it did, and where the rest went.
import { greatest, sum } from 'd3-array';
import { caseKey, isTimed } from '../../harness/results/cases.js';
import { workerNoun } from '../../harness/results/dimensions.js';
import type { Case, Results, Timed } from '../../harness/results/schema.js';
import type { Estimate } from '../../harness/statistics/estimate.js';
import { parentOf, speedupOver, timeOf } from '../../harness/statistics/speedups.js';
import { nameOf, settingOf } from '../words/names.js';
import { counted, percent, significant, timesWithInterval } from '../words/numbers.js';
import { estimateCell, numberCell, type Table, tabulate, withInterval } from './model.js';
import { busyTimes } from './parallel.js';

/** A gap that is smaller than this is within what two processes differ by. */
const CLOSE = 0.05;

interface Row {
  readonly c: Timed;
  /** The same work on one thread. */
  readonly alone: Timed;
  readonly measured: Estimate;
  readonly decomposition: string;
  readonly predicted: number;
}

/** What the counts predict for the case: under its own decomposition, or under each that it may have. */
export function predictionsOf(c: Timed): [decomposition: string, speedup: number][] {
  return c.predictedSpeedup
    ? [[c.decomposition!, c.predictedSpeedup]]
    : Object.entries(c.predictedSpeedups ?? {});
}

/** Each cause is a factor by which the call was longer than predicted, from the workers' own busy times. */
function likelyCause(
  { c, alone, measured, predicted }: Row,
  { environment, strategies }: Results,
): string {
  if (Math.abs(measured.value / predicted - 1) < CLOSE) return 'none to speak of';
  if (measured.low <= predicted && predicted <= measured.high) return 'within the interval';
  if (measured.value > predicted && c.predictedSpeedups)
    return 'it does better, so it shares its work out in another way';
  if (measured.value > predicted)
    return 'a pixel costs a little beyond its steps, which evens the shares out';
  const { cores, fullCores = cores } = environment;
  if (c.threads > fullCores && !strategies.find(({ name }) => name === c.strategy)?.offCpu)
    return `shared cores: there are only ${counted(fullCores, 'full core')}`;
  const busy = busyTimes(c);
  if (busy.length === 0)
    return c.predictedSpeedups
      ? 'work that is not shared, or the cost of starting threads'
      : 'unknown';
  const [longest, all, ms] = [Math.max(...busy), sum(busy), timeOf(c).value];
  const slower =
    all /
    (measured.value * ms) /
    Math.min(1, (busyTimes(alone)[0] ?? Infinity) / timeOf(alone).value);
  const causes: [number, string][] = [
    [
      ms / longest,
      `overhead: no worker was busy for ${percent(Math.max(0, 1 - longest / ms))} of the call`,
    ],
    [
      slower,
      `the clock, or shared cores: together they computed ${percent(Math.max(0, slower - 1))} longer than one alone`,
    ],
    [(longest / all) * predicted, 'uneven workers: one started late, or had a slower core'],
  ];
  return greatest(causes, ([factor]) => factor)![1];
}

export function predictionTable(cases: readonly Case[], results: Results): Table {
  const timed = cases.filter(isTimed);
  const rows = timed.flatMap((c): Row[] => {
    const own = timed.find((other) => caseKey(other) === caseKey({ ...c, threads: 1 }));
    const alone = own ?? (c.predictedSpeedup ? parentOf(c, cases, results) : undefined);
    return alone?.threads === 1
      ? predictionsOf(c).map(([decomposition, predicted]) => ({
          c,
          alone,
          measured: speedupOver(alone, c),
          decomposition,
          predicted,
        }))
      : [];
  });
  const nameIn = (c: Timed): string =>
    nameOf(
      { ...c, threads: 1, decomposition: undefined },
      cases.map((one) => ({ ...one, threads: 1, decomposition: undefined })),
    );
  return {
    id: 'prediction',
    title: `Predicted and measured: ${settingOf(cases)}`,
    ...tabulate(rows, [
      {
        title: 'strategy',
        cell: ({ c, decomposition }) =>
          `${nameIn(c)}, ${c.predictedSpeedups ? 'if ' : ''}${decomposition}, ${c.threads} ${workerNoun(c)}`,
      },
      {
        title: 'predicted',
        fields: ['predicted'],
        cell: ({ predicted }) => numberCell(predicted, (n) => `${significant(n)}×`),
      },
      {
        title: 'measured',
        fields: withInterval('speedup'),
        cell: ({ measured }) => estimateCell(measured, timesWithInterval),
      },
      { title: 'likely cause of the gap', cell: (row) => likelyCause(row, results) },
    ]),
    notes: [
      "Predicted is the sum of the counts over the busiest worker's. Measured is over the same strategy on one thread if that ran, and else over the one that it builds on.",
      ...(rows.some(({ c }) => c.predictedSpeedups)
        ? [
            'We do not know how your kernel shares out its work. In a block decomposition each thread gets one large part. In rows-cyclic the threads take the rows in turn.',
          ]
        : []),
    ],
  };
}
