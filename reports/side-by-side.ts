// Several runs in one table and one chart: two machines, say, or two versions of Node.
import { isTimed, mainPictures } from '../harness/results/cases.js';
import { distinct, groupsOf } from '../system/lists.js';
import { DIMENSIONS, varies, workerNoun } from '../harness/results/dimensions.js';
import type { Case, Identity, Results } from '../harness/results/schema.js';
import { pictureKey } from '../harness/scenes/scenes.js';
import { unpairedSpeedup, timeOf } from '../harness/statistics/speedups.js';
import { markFor } from './charts/marks.js';
import type { RowChart } from './charts/model.js';
import { barOf } from './charts/rows.js';
import {
  estimateCell,
  type Field,
  markNotes,
  type Table,
  tabulate,
  timeCell,
  withInterval,
} from './tables/model.js';
import { listed, machineOf, markOf, nameOf, settingOf, STATUS } from './words/names.js';
import { duration, timesWithInterval } from './words/numbers.js';
import { greatest } from 'd3-array';
import { machineDifferences } from '../harness/results/machines.js';
import { named } from './words/marks.js';

/** One strategy's case in each run. */
type Match = readonly (Case | undefined)[];

/** Runs that share a title go by their numbers as well. */
function nameOfRun(runs: readonly Results[], k: number): string {
  const { title } = runs[k];
  if (title === undefined) return `run ${k + 1}`;
  return runs.filter((other) => other.title === title).length > 1 ? `${title} (${k + 1})` : title;
}

export function runNames(runs: readonly Results[]): string[] {
  return runs.map(
    ({ environment, startedAt, title }, k) =>
      `${title ?? `Run ${k + 1}`}: ${machineOf(environment)}, ${startedAt.slice(0, 16).replace('T', ' ')} UTC`,
  );
}

/** Threads count only where a run sweeps them, so that "all cores" matches across machines. */
function matchesOn(picture: string, runs: readonly Results[]): Match[] {
  const ofPicture = runs.map(({ cases }) => cases.filter((c) => pictureKey(c) === picture));
  const keyOf = (c: Case): string => {
    const isSwept = (key: keyof Identity): boolean =>
      ofPicture.some((cases) =>
        varies(
          key,
          cases.filter(({ strategy }) => strategy === c.strategy),
        ),
      );
    const told = DIMENSIONS.filter(({ key }) => key === 'precision' || isSwept(key));
    return JSON.stringify([c.strategy, ...told.map(({ key }) => c[key])]);
  };
  return distinct(ofPicture.flat(), keyOf).map((key) =>
    ofPicture.map((cases) => cases.find((c) => keyOf(c) === key)),
  );
}

const firstOf = (match: Match): Case => match.find(Boolean)!;

function tableOf(matches: readonly Match[], runs: readonly Results[]): Table {
  const cases = matches.map(firstOf);
  const remarkOf = (match: Match): string | undefined => {
    const facts = match.map(
      (c) =>
        c && [c.label, c.threads > 1 && `${c.threads} ${workerNoun(c)}`].filter(Boolean).join(', '),
    );
    const said = facts.flatMap((fact, k) => (fact ? [`${nameOfRun(runs, k)}: ${fact}`] : []));
    return (new Set(facts).size === 1 ? facts[0] : said.join('; ')) || undefined;
  };
  const gain = (k: number): Field<Match> => ({
    title: `${nameOfRun(runs, k)} over ${nameOfRun(runs, 0)}`,
    fields: withInterval(`speedup_run_${k + 1}`),
    cell: ({ 0: a, [k]: b }) =>
      a && b && isTimed(a) && isTimed(b)
        ? estimateCell(unpairedSpeedup(a, b), timesWithInterval, markOf(a, b))
        : undefined,
  });
  const body = tabulate<Match>(matches, [
    {
      title: 'strategy',
      cell: (match) => ({ text: nameOf(firstOf(match), cases), remark: remarkOf(match) }),
    },
    ...runs.map((_, k) => ({
      title: nameOfRun(runs, k),
      fields: withInterval(`ms_run_${k + 1}`),
      cell: (match: Match) => timeCell(match[k]),
    })),
    ...runs.slice(1).map((_, k) => gain(k + 1)),
  ]);
  const notes = ['Ratios are speed-ups, with 95% intervals.', ...markNotes(body)];
  return {
    id: 'runs',
    title: `Side by side: ${settingOf(cases)}`,
    ...body,
    notes: [notes.join(' '), ...runNames(runs)],
  };
}

function chartOf(matches: readonly Match[], runs: readonly Results[]): RowChart {
  const cases = matches.map(firstOf);
  const rows = matches.flatMap((match) =>
    match.flatMap((c, k) => {
      if (!c) return [];
      const mark = markFor(c, runs[k].cases, runs[k]);
      const bar = isTimed(c)
        ? barOf(timeOf(c), duration(timeOf(c)))
        : { values: [], text: STATUS[c.status] };
      return [
        {
          ...mark,
          label: `${mark.label}, ${nameOfRun(runs, k)}`,
          look: { ...mark.look, variant: k % 2 },
          ...bar,
        },
      ];
    }),
  );
  const least = Math.min(1e9, ...rows.flatMap(({ values }) => values));
  return {
    kind: 'bars',
    id: 'runs',
    title: 'Time in each run',
    subtitle: settingOf(cases),
    x: { title: 'time (ms, log scale)', scale: 'log' },
    base: 10 ** Math.floor(Math.log10(least / 1.5)),
    rows,
    notes: [...runNames(runs).map((name) => `${name}.`), 'Whiskers are 95% intervals.'],
  };
}

/** In the machines, and in what the rows that all runs have ran on. */
function differencesOf(runs: readonly Results[], matches: readonly Match[]): string[] {
  return runs.slice(1).map((run, n) => {
    const pairs = matches.flatMap(({ 0: a, [n + 1]: b }) => (a && b ? [[a, b]] : []));
    const codeOf = ({ strategies }: Results, { strategy }: Case): string =>
      strategies
        .find(({ name }) => name === strategy)
        ?.sources.map(({ text }) => text)
        .join() ?? '';
    const isOwn = ({ strategy }: Case): boolean =>
      run.strategies.some(({ name, builtIn }) => name === strategy && !builtIn);
    const edited = pairs
      .filter(([a, b]) => isOwn(b) && codeOf(runs[0], a) !== codeOf(run, b))
      .map(([a]) => named(a.strategy));
    const found = new Set([
      ...machineDifferences(runs[0].environment, run.environment),
      ...pairs.flatMap(([a, b]) =>
        a.label === b.label ? [] : [`${a.label ?? 'no label'} against ${b.label ?? 'no label'}`],
      ),
      ...(edited.length > 0 ? [`the code of ${listed([...new Set(edited)], 4)}`] : []),
    ]);
    const both = `${nameOfRun(runs, 0)} and ${nameOfRun(runs, n + 1)}`;
    const ratios = pairs.flatMap(([a, b]) =>
      isTimed(a) && isTimed(b) ? [{ c: b, gain: unpairedSpeedup(a, b) }] : [],
    );
    const most = greatest(
      ratios.filter(({ gain }) => gain.low > 1 || gain.high < 1),
      ({ gain }) => Math.abs(Math.log(gain.value)),
    );
    return [
      found.size > 0
        ? `What differs between ${both}: ${[...found].slice(0, 8).join('; ')}.`
        : `The machine and the code are the same in ${both}.`,
      most
        ? `The largest change is in ${named(nameOf(most.c, matches.map(firstOf)))}, which is ${timesWithInterval(most.gain)} as fast in ${nameOfRun(runs, n + 1)}.`
        : ratios.length > 0
          ? 'No time has clearly changed.'
          : '',
    ]
      .join(' ')
      .trim();
  });
}

export function sideBySide(runs: readonly Results[]): {
  findings: string[];
  tables: Table[];
  charts: RowChart[];
} {
  const shared = groupsOf(
    runs.flatMap(({ cases }) => distinct(cases, pictureKey)),
    String,
  )
    .filter(({ length }) => length > 1)
    .map(([picture]) => picture);
  const main = shared.filter((picture) =>
    runs.flatMap(mainPictures).some(([c]) => pictureKey(c) === picture),
  );
  return {
    findings: [
      ...differencesOf(
        runs,
        (main.length > 0 ? main : shared).flatMap((picture) => matchesOn(picture, runs)),
      ),
      ...(shared.length === 0 ? ['The runs have no picture in common.'] : []),
      ...runNames(runs),
    ],
    tables: shared.map((picture) => tableOf(matchesOn(picture, runs), runs)),
    charts: (main.length > 0 ? main : shared.slice(-1)).map((picture) =>
      chartOf(matchesOn(picture, runs), runs),
    ),
  };
}
