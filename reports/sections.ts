// Everything that a report says, as a pure function of the results. The files and the page, which
// calls this again for each baseline, only lay it out.
import { distinct } from '../system/lists.js';
import type { Results } from '../harness/results/schema.js';
import type { Chart } from './charts/model.js';
import { balanceCharts, ladderChart, memoryCharts, precisionChart } from './charts/rows.js';
import {
  iterationsChart,
  paramCharts,
  scalingChart,
  threadsCharts,
  throughputChart,
} from './charts/sweeps.js';
import { ITERATIONS, picturesOf, SIZE, sweepsAlong } from './groups.js';
import { sideBySide } from './side-by-side.js';
import { againstTables } from './tables/comparison.js';
import { costsTable, precisionTable } from './tables/costs.js';
import { growthTable } from './tables/growth.js';
import type { Table } from './tables/model.js';
import { balanceTable, threadsTable } from './tables/parallel.js';
import { iterationsTable, scalingTable } from './tables/scaling.js';
import { speedupTable } from './tables/speedup.js';
import { findingsOf } from './words/findings.js';
import { wordedWarnings } from './words/warnings.js';
import { mainPictures } from '../harness/results/cases.js';
import { ceilingsChart } from './charts/ceilings.js';
import { predictionTable } from './tables/prediction.js';
import { profileTable } from './tables/profile.js';
import { filesTable } from './tables/files.js';
import { withShortLabels } from './charts/marks.js';
import { asShown } from './view.js';
import { verdictOf } from './words/correctness.js';
import { speedupChart } from './charts/main.js';

export interface Section {
  /** Only where there are several. */
  readonly title?: string;
  /** Its run, unless it compares them. */
  readonly results?: Results;
  /** One line on whether its rows are right. */
  readonly verdict: string;
  /** The first names the winner. */
  readonly findings: readonly string[];
  readonly warnings: readonly string[];
  readonly tables: readonly Table[];
  readonly charts: readonly Chart[];
}

function tablesOf(results: Results): Table[] {
  const main = mainPictures(results);
  return [
    ...main.map((cases) => speedupTable(cases, results)),
    filesTable(results),
    ...againstTables(results),
    ...[scalingTable, growthTable].flatMap((table) =>
      sweepsAlong(SIZE, results).map((sweep) => table(sweep, results)),
    ),
    ...sweepsAlong(ITERATIONS, results).map((sweep) => iterationsTable(sweep, results)),
    ...picturesOf(results).map((cases) => threadsTable(cases, results)),
    ...picturesOf(results).map(precisionTable),
    ...main.map((cases) => predictionTable(cases, results)),
    ...main.map(balanceTable),
    ...main.map((cases) => costsTable(cases, results)),
    ...(results.profiles ?? []).map(profileTable),
  ].filter(({ rows }) => rows.length > 0);
}

function chartsOf(results: Results): Chart[] {
  const main = mainPictures(results);
  const hasData = (chart: Chart): boolean =>
    chart.kind === 'lines'
      ? chart.lines.length > 0
      : chart.rows.some(({ values }) => values.length > 0);
  return [
    ...[speedupChart, ladderChart].flatMap((chart) => main.map((cases) => chart(cases, results))),
    ...[scalingChart, throughputChart].flatMap((chart) =>
      sweepsAlong(SIZE, results).map((sweep) => chart(sweep, results)),
    ),
    ...sweepsAlong(ITERATIONS, results).map((sweep) => iterationsChart(sweep, results)),
    ...main.flatMap((cases) => paramCharts(cases, results)),
    ...main.flatMap((cases) => threadsCharts(cases, results)),
    ...main.flatMap((cases) => balanceCharts(cases, results)),
    ...[precisionChart, ceilingsChart].flatMap((chart) =>
      main.map((cases) => chart(cases, results)),
    ),
    ...main.flatMap((cases) => memoryCharts(cases, results)),
  ]
    .filter(hasData)
    .map((chart) => ({ ...withShortLabels(chart), heading: results.title }));
}

/** speedup, speedup-2, speedup-3, … */
function numbered<T extends { id: string }>(items: readonly T[], prefix: string): T[] {
  return items.map((item, k) => {
    const earlier = items.slice(0, k).filter(({ id }) => id === item.id).length;
    return { ...item, id: `${prefix}${item.id}${earlier > 0 ? `-${earlier + 1}` : ''}` };
  });
}

export function strategyNames(runs: readonly Results[]): string[] {
  return distinct(
    runs.flatMap(({ strategies }) => strategies),
    ({ name }) => name,
  );
}

/** A strategy's marker goes by its place in the list, so all runs get one list. */
function withAllStrategies(results: Results, runs: readonly Results[]): Results {
  const records = [results, ...runs].flatMap(({ strategies }) => strategies);
  return {
    ...results,
    strategies: strategyNames(runs).map((wanted) => records.find(({ name }) => name === wanted)!),
  };
}

export function sectionsOf(given: readonly Results[]): Section[] {
  const runs = given.map((results) => asShown(withAllStrategies(results, given)));
  const isSingle = runs.length === 1;
  const own = runs.map((results, k) => {
    const prefix = isSingle ? '' : `run-${k + 1}-`;
    return {
      title: isSingle ? undefined : (results.title ?? `Run ${k + 1}`),
      results: given[k],
      verdict: verdictOf(results.cases, given[k].cases),
      findings: findingsOf(results),
      warnings: wordedWarnings(results),
      tables: numbered(tablesOf(results), prefix),
      charts: numbered(chartsOf(results), prefix),
    };
  });
  if (isSingle) return own;
  const { findings, tables, charts } = sideBySide(runs);
  return [
    {
      title: 'Side by side',
      verdict:
        new Set(own.map(({ verdict }) => verdict)).size === 1
          ? `In each run: ${own[0].verdict}`
          : own.map(({ title, verdict }) => `${title}: ${verdict}`).join(' '),
      findings,
      warnings: [],
      tables: numbered(tables, ''),
      charts: numbered(charts, ''),
    },
    ...own,
  ];
}
