// The main chart: a bar for each row of the main table.
import type { Case, Results, Timed } from '../../harness/results/schema.js';
import { baselineIn, speedupOver, timeOf } from '../../harness/statistics/speedups.js';
import { stepTo } from '../groups.js';
import { bySpeed, isAStory } from '../view.js';
import { markOf, nameOf } from '../words/names.js';
import { duration, roughDuration, spread, times, timesWithInterval } from '../words/numbers.js';
import { subtitleOf } from './marks.js';
import type { RowChart } from './model.js';
import { type Bar, barOf, markNote, rowsOf } from './rows.js';

interface Metric {
  readonly title: string;
  readonly axis: string;
  readonly unit: string;
  readonly note: string;
  bar(c: Timed): Bar;
}

const WHISKERS = 'Whiskers are 95% intervals.';

const TIME: Metric = {
  title: 'Time for one picture',
  axis: 'time',
  unit: 'ms',
  note: WHISKERS,
  bar: (c) => barOf(timeOf(c), `${duration(timeOf(c))} ${spread(timeOf(c))}`),
};

const FIRST_CALL: Metric = {
  title: 'Time of the first call',
  axis: 'time',
  unit: 'ms',
  note: 'The first call includes any compiling that it sets off. Loading the file is not included.',
  bar: (c) => ({
    values: [Math.max(c.firstCallMs, 1e-6)],
    text: `${roughDuration(c.firstCallMs)}, then ${duration(timeOf(c))}`,
  }),
};

function speedupMetric(baseline: Timed, name: string): Metric {
  const bar = (c: Timed): Bar => {
    const speedup = speedupOver(baseline, c);
    return barOf(
      speedup,
      `${timesWithInterval(speedup)}${markOf(c, baseline)}, ${duration(timeOf(c))}`,
    );
  };
  return { title: `Speed-up over ${name}`, axis: 'speed-up', unit: '×', note: WHISKERS, bar };
}

/** Without a baseline, or anything to hold against it, this shows the times themselves. */
export function speedupChart(cases: readonly Case[], results: Results): RowChart {
  const baseline = cases.length > 1 ? baselineIn(cases, results.baseline) : undefined;
  // Where all the rows are variants of one strategy, its name goes into the title.
  const only =
    cases.length > 1 && cases.every((c) => c.strategy === cases[0].strategy)
      ? cases[0].strategy
      : undefined;
  const short = (name: string): string => (only ? name.replace(`${only}, `, '') : name);
  const metric =
    results.metric === 'first-call'
      ? FIRST_CALL
      : results.metric === 'time' || !baseline
        ? TIME
        : speedupMetric(baseline, short(nameOf(baseline, cases)));
  const hasSteps = isAStory(results) && metric !== FIRST_CALL;
  const sorted = isAStory(results) ? cases : bySpeed(cases);
  const rows = rowsOf(sorted, cases, results, (c) => {
    const [bar, step] = [metric.bar(c), hasSteps && stepTo(c, cases, results)];
    return step
      ? { ...bar, text: `${bar.text}, step\u00a0${times(step.gain)}${markOf(c, step.from)}` }
      : bar;
  });
  if (metric === FIRST_CALL && !isAStory(results))
    rows.sort((a, b) => (a.values[0] ?? Infinity) - (b.values[0] ?? Infinity) || 0);
  const values = rows.flatMap((row) => row.values);
  const scale = results.axis ?? (Math.max(...values) > 12 * Math.min(...values) ? 'log' : 'linear');
  const logBase =
    metric.unit === '×' ? 1 : 10 ** Math.floor(Math.log10(Math.min(1e9, ...values) / 1.5));
  return {
    kind: 'bars',
    id: 'speedup',
    title: only
      ? `${only}: ${metric.title[0].toLowerCase()}${metric.title.slice(1)}`
      : metric.title,
    subtitle: subtitleOf(cases, results),
    x: { title: `${metric.axis} (${metric.unit}${scale === 'log' ? ', log scale' : ''})`, scale },
    base: scale === 'log' ? logBase : 0,
    rows: rows.map((row) => ({ ...row, label: short(row.label) })),
    notes: [
      metric.note,
      ...(hasSteps ? ['A step is the speed-up over the row that it builds on.'] : []),
      ...markNote(rows),
    ],
  };
}
