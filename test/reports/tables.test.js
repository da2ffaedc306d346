import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toActionBenchmark, toBencher } from '#dist/reports/formats/dashboards';
import { toCsv } from '#dist/reports/formats/csv';
import { toLatex } from '#dist/reports/formats/latex';
import { toMarkdown } from '#dist/reports/formats/markdown';
import { toTerminal } from '#dist/reports/formats/terminal';
import { sectionsOf } from '#dist/reports/sections';
import { everything, resultsOf, timed, untimed } from '../support/results.js';
import { shown } from '#dist/reports/tables/model';

const tablesOf = (...cases) => sectionsOf([resultsOf(cases)])[0].tables;
const texts = ({ rows }) => rows.map((row) => row.map(({ text }) => text).join('|'));

test('the speed-up table has each figure, marks a ratio across precisions, and gives a wrong case none', () => {
  const gpu = timed('gpu', 100, {
    ranPrecision: 'f32',
    differingPixels: 264,
    label: 'llvmpipe, in software',
  });
  const [table] = tablesOf(
    timed('naive', 200),
    timed('split', 50, { coreLimit: 1e10 }),
    gpu,
    untimed('mine', 'wrong'),
  );
  assert.deepEqual(texts(table), [
    'naive|3|200 ms|±1.0%|0%|1×||5.00||exact',
    'split|1|50.0 ms|±1.0%|75.0%|4.00× (3.94–4.06)|4.00×|20.0|5.0%|exact',
    'gpu, f32|2|100 ms|±1.0%|50.0%|2.00× (1.97–2.03)†||10.0||264 off',
    'mine|||||||||wrong',
  ]);
  assert.match(toTerminal(table), /\nstrategy +rank +time +speed-up +check\n/);
  for (const spell of [toTerminal, toMarkdown, toLatex, toCsv])
    assert.match(spell(table), /llvmpipe, in software/);
});

test("the speed-up table is at the scene's own size if that ran, and else at the largest", () => {
  const titleAt = (...sizes) =>
    tablesOf(...sizes.map((size) => timed('a', size, { size })))[0].title;
  assert.match(titleAt(500, 1000, 2000), /1000×1000/);
  assert.match(titleAt(500, 700), /700×700/);
});

test('the threads table gives speed-up, efficiency and the serial fraction', () => {
  const table = tablesOf(timed('w', 100), timed('w', 60, { threads: 2 })).find(
    ({ id }) => id === 'threads',
  );
  assert.equal(texts(shown(table))[1], 'w|2|60.0 ms|1.67× (1.64–1.70)|83.3%');
  assert.match(table.notes.join(), /serial fraction.* is 20% for w\./);
});

test('every table fits 100 columns, and is plain when piped', () => {
  const results = everything();
  results.cases[0].label = '\x1b[2J';
  for (const table of sectionsOf([results])[0].tables) {
    for (const line of toTerminal(table).split('\n'))
      assert.ok(line.length <= 100 && !line.includes('\x1b'), line);
  }
});

test('runs side by side match a strategy across different numbers of cores', () => {
  const runs = [
    [100, 2],
    [25, 8],
  ].map(([ms, threads]) => resultsOf([timed('w', ms, { threads })]));
  const [{ tables, charts }] = sectionsOf(runs);
  assert.deepEqual(texts(tables[0]), ['w|100 ms|25.0 ms|4.00× (3.94–4.06)']);
  assert.equal(tables[0].rows[0][0].remark, 'run 1: 2 threads; run 2: 8 threads');
  assert.equal(charts[0].rows.length, 2);
});

test('a dashboard names the precision that ran', () => {
  const results = resultsOf([timed('a', 1, { ranPrecision: 'f32' })]);
  for (const spell of [toActionBenchmark, toBencher])
    assert.deepEqual(spell(results).match(/f\d\d/g), ['f32']);
});
