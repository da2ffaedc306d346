// What a report says must match what ran.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseResults } from '#dist/harness/results/file';
import { looksIn } from '#dist/harness/results/looks';
import { toCsv } from '#dist/reports/formats/csv';
import { toTerminal } from '#dist/reports/formats/terminal';
import { sectionsOf } from '#dist/reports/sections';
import { resultsOf, timed } from '../support/results.js';

function reportOf(cases, fields) {
  const results = resultsOf(cases, fields);
  for (const strategy of results.strategies) strategy.builtIn = strategy.name !== 'mine';
  const [{ tables, charts, findings }] = sectionsOf([results]);
  const byId = (items) => Object.fromEntries(items.map((item) => [item.id, item]));
  return { tables: byId(tables), charts: byId(charts), findings };
}

test('--columns picks what is shown, and the CSV keeps all', () => {
  const { speedup } = reportOf(
    [timed('a', 2), timed('b', 1)],
    looksIn({ columns: 'Mpx/s,spread' }),
  ).tables;
  assert.match(toTerminal(speedup), /\nstrategy +spread +Mpx\/s\n/);
  assert.match(toCsv(speedup), /^strategy,rank_best.*speedup_high.*check\n/);
  assert.throws(() => looksIn({ columns: 'tme' }), /did you mean time/);
});

test('the thread chart has the figures of the table beside it, and processes are not called threads', () => {
  const skewed = [5, 5, 5, 5, 5, 50].map((ms) => [ms]);
  const { tables, charts, findings } = reportOf([
    timed('processes', 10),
    timed('processes', 5, { threads: 2, samplesMs: skewed }),
  ]);
  assert.equal(charts.threads.lines[1].points[1].y, tables.threads.rows[1][3].numbers[0]);
  assert.equal(charts.threads.lines[1].points[1].y, 2);
  assert.doesNotMatch(
    [
      toTerminal(tables.speedup),
      toTerminal(tables.threads),
      charts.threads.title,
      ...findings,
    ].join(),
    /thread/i,
  );
});

test("a chart of Python kernels names Python, and gives the kernel's own memory", () => {
  const python = { versions: { Python: '3.12.1' }, peakBytes: 9e7, harnessBytes: 5e7 };
  const { memory, speedup } = reportOf([timed('mine', 1, python)]).charts;
  assert.match(speedup.subtitle, /4 cores, Python 3\.12\.1$/);
  assert.deepEqual([memory.rows[0].values, /Node/.test(memory.notes)], [[40], false]);
  const { costs } = reportOf([timed('mine', 1, { ...python, hasUnseenChildren: true })]).tables;
  assert.doesNotMatch(toTerminal(costs), /MB/);
});

test('a view that the user gave is described', () => {
  const { title } = reportOf([timed('a', 1, { scene: 'classic (altered)' })]).tables.speedup;
  assert.match(title, /^Speed-up: re -2 to 0\.5, im -1\.2 to 1\.2, 1000×1000/);
});

test('a numeric parameter gets a chart, and its best value is named', () => {
  const { charts, findings } = reportOf(
    [
      [1, 30],
      [8, 10],
      [64, 20],
    ].map(([tile, ms]) => timed('mine', ms, { params: { tile } })),
  );
  assert.deepEqual(
    [charts.param.title, charts.param.lines[0].points.map(({ y }) => y)],
    ['Time against tile: the best is 8', [30, 10, 20]],
  );
  assert.match(findings.join(), /mine.? is fastest at tile=8, 3\.0+× as fast as at 1\./);
  assert.deepEqual(
    charts.speedup.rows.map(({ label }) => label),
    ['tile=8', 'tile=64', 'tile=1'],
  );
});

test('the gap to a prediction is put down to what the busy times show', () => {
  const causeOf = (ms, busy, threads = 2) => {
    const fields = {
      threads,
      decomposition: 'bands',
      predictedSpeedup: threads,
      workers: busy.map((busyMs) => ({ busyMs })),
    };
    return reportOf([timed('split', 100), timed('workers', ms, fields)]).tables.prediction
      .rows[0][3].text;
  };
  assert.match(causeOf(51, [50, 50]), /^none/);
  assert.match(causeOf(80, [50, 50]), /^overhead.*38%/);
  assert.match(causeOf(70, [69, 69]), /^the clock, or shared cores.*38% longer/);
  assert.match(causeOf(75, [74, 26]), /^uneven/);
  assert.match(causeOf(30, [29, 29], 8), /^shared cores: there are only 4/);
});

test('each strategy stands against the ceiling of its kind, and a colour is a family', () => {
  const limits = { chainRate: 5e8, scalarLimit: 2e9, coreLimit: 1e10 };
  const { rows, references } = reportOf(
    [
      ['split', 100],
      ['masks', 125],
      ['native-simd', 5],
      ['wasm-simd', 20],
      ['mine', 25],
      ['native', 49],
    ].map(([name, ms]) => timed(name, ms, limits)),
  ).charts.ceilings;
  assert.deepEqual(
    rows.map(({ text, look }) => `${look.family}: ${text}`),
    [
      'vectors: 50% of vectors',
      'vectors: 1.25',
      'own: 1.00',
      'scalar: 102% of one chain',
      'scalar: 50% of one chain',
      'arrays: 10% of scalar',
    ],
  );
  assert.deepEqual(
    references.map(({ value }) => value),
    [0.5, 2, 10, 40],
  );
});

test('the chart of ceilings names only the precision that it leaves out', () => {
  const limits = { chainRate: 5e8, scalarLimit: 2e9, coreLimit: 1e10 };
  const { notes } = reportOf([
    timed('native-simd', 5, limits),
    timed('native-simd', 3, { ...limits, precision: 'f32', ranPrecision: 'f32' }),
  ]).charts.ceilings;
  assert.match(notes.at(-1), /: native-simd in f32\.$/);
});

test('runs side by side go by their names', () => {
  const sections = sectionsOf(
    ['laptop', 'server'].map((title) => resultsOf([timed('a', 1)], { title })),
  );
  assert.match(toTerminal(sections[0].tables[0]), /laptop +server +server over laptop/);
  assert.deepEqual(
    sections.map(({ title }) => title),
    ['Side by side', 'laptop', 'server'],
  );
});

test('balance is the mean busy time over the longest, with idle workers counted', () => {
  const workers = [40, 20].map((busyMs) => ({ busyMs }));
  assert.equal(
    reportOf([timed('workers', 40, { threads: 3, workers })]).tables.balance.rows[0].at(-1).text,
    '50%',
  );
});

test('a file from before `versions` gets them from its labels', () => {
  const old = resultsOf([timed('mine', 1, { label: 'Python 3.12.1, NumPy 2.1.0' })]);
  assert.deepEqual(parseResults(JSON.stringify(old), 'old').cases[0].versions, {
    Python: '3.12.1',
    NumPy: '2.1.0',
  });
});
