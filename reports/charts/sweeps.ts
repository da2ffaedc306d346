// The charts with one line for each strategy, along a sweep.
import { max, min } from 'd3-array';
import { isTimed, pixelsOf } from '../../harness/results/cases.js';
import { distinct, groupsOf } from '../../system/lists.js';
import type { Case, Results, Timed } from '../../harness/results/schema.js';
import { type Estimate, inverse, KNOWN_ROUNDS } from '../../harness/statistics/estimate.js';
import { isRough } from '../../harness/statistics/growth.js';
import { workerNoun } from '../../harness/results/dimensions.js';
import { paramSweeps, valueOf, without } from '../words/params.js';
import { speedupOver, timeOf } from '../../harness/statistics/speedups.js';
import { type Sweep, ITERATIONS, seriesAlong, SIZE, THREADS, varies } from '../groups.js';
import { amdahlOf } from '../tables/parallel.js';
import { listed, sizeOf, STATUS } from '../words/names.js';
import {
  counted,
  duration,
  percent,
  scaled,
  timesWithInterval,
  spread,
  supported,
} from '../words/numbers.js';
import { markFor, subtitleOf } from './marks.js';
import type { Axis, Line, LineChart, Point } from './model.js';
import { predictionsOf } from '../tables/prediction.js';

interface Along {
  readonly along: Sweep;
  readonly axis: Axis;
  x(c: Case): number;
  tick(c: Case): string;
  place(c: Case): string;
}

const BY_SIZE: Along = {
  along: SIZE,
  axis: { title: 'size (pixels, log scale)', scale: 'log' },
  x: pixelsOf,
  tick: (c) => (c.width === c.height ? `${c.width}²` : sizeOf(c)),
  place: sizeOf,
};
const BY_ITERATIONS: Along = {
  along: ITERATIONS,
  axis: { title: 'iteration limit (log scale)', scale: 'log' },
  x: (c) => c.maxIterations,
  tick: (c) => String(c.maxIterations),
  place: (c) => counted(c.maxIterations, 'iteration'),
};

function absences(cases: readonly Case[], place: (c: Case) => string): string[] {
  const untimed = groupsOf(
    cases.filter((c) => !isTimed(c)),
    (c) => `${c.strategy} ${c.status}`,
  );
  const why = (same: readonly Case[]): string =>
    `${STATUS[same[0].status]} at ${listed(distinct(same, place), 3)}`;
  const absent = groupsOf(untimed, why).map(
    (alike) =>
      `${listed(
        alike.map(([c]) => c.strategy),
        6,
      )} (${why(alike[0])})`,
  );
  return absent.length > 0 ? [`Absent: ${absent.join('; ')}.`] : [];
}

function sweepChart(
  along: Along,
  sweep: readonly Case[],
  results: Results,
  measure: (c: Timed) => [Estimate, string],
): Omit<LineChart, 'id' | 'title' | 'y'> {
  const pointOf = (c: Case): Point => {
    if (!isTimed(c)) return { x: along.x(c), y: null };
    const [{ value, low, high }, text] = measure(c);
    const point = { x: along.x(c), y: value, text: `${text} at ${along.place(c)}` };
    return isRough(c) ? { ...point, isRough: true } : { ...point, interval: [low, high] };
  };
  const timed = sweep.filter(isTimed);
  const ran = groupsOf(timed, (c) => along.x(c)).map(([first]) => first);
  const reach = sweep.filter(
    (c) =>
      along.x(c) >= min(timed, (t) => along.x(t))! && along.x(c) <= max(timed, (t) => along.x(t))!,
  );
  const lines = groupsOf(seriesAlong(along.along, reach), ([c]) => c.strategy).flatMap((own) =>
    own.map((series, variant): Line => {
      const mark = markFor(series[0], sweep, results);
      return { ...mark, look: { ...mark.look, variant }, points: series.map(pointOf) };
    }),
  );
  return {
    kind: 'lines',
    subtitle: subtitleOf(sweep, results),
    x: { ...along.axis, ticks: ran.map((c) => along.x(c)), names: ran.map((c) => along.tick(c)) },
    mayBeSplit: true,
    lines: lines.filter(({ points }) => points.some(({ y }) => y !== null)),
    notes: [
      'Whiskers are 95% intervals.',
      ...(timed.some(isRough)
        ? [`A hollow point is rough: it had fewer than ${KNOWN_ROUNDS} rounds.`]
        : []),
      ...absences(sweep, (c) => along.place(c)),
    ],
  };
}

const TIME: Axis = { title: 'time (ms, log scale)', scale: 'log' };
const timeAndText = (c: Timed): [Estimate, string] => [
  timeOf(c),
  `${duration(timeOf(c))} ${spread(timeOf(c))}`,
];

export function scalingChart(sweep: readonly Case[], results: Results): LineChart {
  return {
    id: 'scaling',
    title: 'Time against size',
    y: TIME,
    ...sweepChart(BY_SIZE, sweep, results, timeAndText),
  };
}

export function iterationsChart(sweep: readonly Case[], results: Results): LineChart {
  return {
    id: 'iterations',
    title: 'Time against iterations',
    y: TIME,
    ...sweepChart(BY_ITERATIONS, sweep, results, timeAndText),
  };
}

export function throughputChart(sweep: readonly Case[], results: Results): LineChart {
  return {
    id: 'throughput',
    title: 'Throughput against size',
    y: { title: 'throughput (megapixels/s, log scale)', scale: 'log' },
    ...sweepChart(BY_SIZE, sweep, results, (c) => {
      const rate = scaled(inverse(timeOf(c)), pixelsOf(c) / 1000);
      return [rate, `${supported(rate)} Mpx/s`];
    }),
  };
}

function threadLines(series: readonly Case[], cases: readonly Case[], results: Results): Line[] {
  const timed = series.filter(isTimed);
  const points = series.map((c): Point => {
    if (!isTimed(c)) return { x: c.threads, y: null };
    const gain = speedupOver(timed[0], c);
    const text = `${timesWithInterval(gain)} on ${c.threads} ${workerNoun(c, c.threads)}`;
    return { x: c.threads, y: gain.value, interval: [gain.low, gain.high], text };
  });
  const mark = markFor(
    series[0],
    cases.filter(({ threads }) => threads === series[0].threads),
    results,
  );
  const measured = { ...mark, points };
  const predictions =
    timed[0].threads > 1
      ? []
      : timed.flatMap((c) => predictionsOf(c).map(([name, y]) => ({ name, x: c.threads, y })));
  const predicted = groupsOf(predictions, ({ name }) => name).map((own) => ({
    label: `predicted, ${own[0].name}`,
    isGuide: true,
    points: [{ x: 1, y: 1 }, ...own.map(({ x, y }) => ({ x, y }))],
  }));
  const amdahl = amdahlOf(timed, results);
  if (!amdahl) return [measured, ...predicted];
  const [few, most] = [timed[0].threads, series.at(-1)!.threads];
  const curve = Array.from({ length: 33 }, (_, k) => few + (k * (most - few)) / 32);
  return [
    measured,
    ...predicted,
    {
      ...measured,
      label: `Amdahl, ${percent(amdahl.serialFraction)} serial`,
      isGuide: true,
      points: curve.map((x) => ({ x, y: amdahl.timeMs(few) / amdahl.timeMs(x) })),
    },
  ];
}

/** One for each series, since each has several lines. */
export function threadsCharts(cases: readonly Case[], results: Results): LineChart[] {
  const swept = seriesAlong(THREADS, cases).filter((series) =>
    varies(THREADS, series.filter(isTimed)),
  );
  return swept.map((series) => {
    const counts = series.map((c) => c.threads);
    const few = series.find(isTimed)!.threads;
    const ideal = counts.filter((x) => x >= few).map((x) => ({ x, y: x / few }));
    const lines = threadLines(series, cases, results);
    const noun = (count?: number): string => workerNoun(series[0], count);
    return {
      kind: 'lines',
      id: 'threads',
      title: `${lines[0].label}: speed-up against ${noun()}`,
      subtitle: subtitleOf(series, results),
      x: { title: noun(), scale: 'linear', ticks: counts },
      y: { title: `speed-up over ${few} ${noun(few)} (×)`, scale: 'linear' },
      lines: [{ label: 'ideal', isGuide: true, points: ideal }, ...lines],
      notes: [
        "Whiskers are 95% intervals. Amdahl's law is fitted to the points that have a full core each.",
        ...absences(series, (c) => `${c.threads} ${noun(c.threads)}`),
      ],
    };
  });
}

export function paramCharts(cases: readonly Case[], results: Results): LineChart[] {
  return paramSweeps(cases).map(({ name, series, best, isClear, verdict }) => {
    const own = series.flat();
    const ticks = distinct(own, (c) => valueOf(c, name)).sort((a, b) => a - b);
    const isLog = ticks[0] > 0 && ticks.at(-1)! >= 16 * ticks[0];
    const pointOf = (c: Case): Point => {
      if (!isTimed(c)) return { x: valueOf(c, name), y: null };
      const [{ value, low, high }, text] = timeAndText(c);
      return { x: valueOf(c, name), y: value, interval: [low, high], text };
    };
    const lines = series
      .filter((one) => one.some(isTimed))
      .map((one, variant): Line => {
        const mark = markFor(
          without(one[0], name),
          own.map((c) => without(c, name)),
          results,
        );
        return { ...mark, look: { ...mark.look, variant }, points: one.map(pointOf) };
      });
    return {
      kind: 'lines',
      id: 'param',
      title: `Time against ${name}: the best is ${valueOf(best, name)}${isClear ? '' : ', but not clearly'}`,
      subtitle: subtitleOf(own, results),
      x: { title: isLog ? `${name} (log scale)` : name, scale: isLog ? 'log' : 'linear', ticks },
      y: { title: 'time (ms)', scale: 'linear' },
      lines,
      notes: [
        verdict,
        'Whiskers are 95% intervals.',
        ...absences(own, (c) => `${name}=${valueOf(c, name)}`),
      ],
    };
  });
}
