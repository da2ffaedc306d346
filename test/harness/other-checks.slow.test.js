// Output that no rule of ours covers, and a strategy that is right only in part.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseResults } from '#dist/harness/results/file';
import { sectionsOf } from '#dist/reports/sections';
import { BRIEF, folderWith, json, needs } from '../support/commands.js';
import { resultsOf, timed, untimed } from '../support/results.js';
import { testRowsOf } from '../support/rows.js';
import { unmarked } from '#dist/reports/words/marks';

// test/ci/verdicts.check.js has the other rows.
testRowsOf('verdicts', needs('gcc'), (words) => /^(rgb\.c|now_and_then)/.test(words));

const ship = (name, result = 'n') => `function ${name}(cx, cy, maxIter) {
  let x = 0, y = 0, n = 0;
  for (; n < maxIter && x * x + y * y <= 4; n++) [x, y] = [x * x - y * y + cx, 2 * Math.abs(x * y) + cy];
  return ${result};
}`;

test('--reference holds rows to the pixels of another, and --unchecked to nothing', async () => {
  const kernels = [ship('plain'), ship('same'), ship('off', 'n + (cx > 0.4)'), ship('any', '7')];
  const cwd = folderWith({ 'ship.js': kernels.join('\n') });
  const flags = ['--reference', 'plain', '--unchecked', 'any', '--size', '40', ...BRIEF];
  const results = await json(['bench', 'ship.js', ...flags], { cwd, code: 1 });
  assert.deepEqual(
    results.cases.map((c) => [c.status, c.checkedBy]),
    [
      ['unchecked', undefined],
      ['ok', 'reference'],
      ['wrong', undefined],
      ['unchecked', undefined],
    ],
  );
  const [{ tables, charts }] = sectionsOf([results]);
  assert.deepEqual(
    tables[0].rows.map((row) => row.at(-1).text),
    ['unchecked', 'exact, by reference', 'wrong', 'unchecked'],
  );
  assert.ok(charts[0].rows.some(({ label }) => label === 'any (unchecked)'));
});

test('a strategy that is wrong anywhere wins nowhere, and is marked wherever it appears', () => {
  const cases = [
    timed('narrow', 1),
    timed('b', 5),
    untimed('narrow', 'wrong', { size: 500 }),
    timed('b', 1, { size: 500 }),
  ];
  const [{ findings, tables, charts }] = sectionsOf([
    parseResults(JSON.stringify(resultsOf(cases)), 'made'),
  ]);
  assert.match(unmarked(findings[0]), /, b takes 5/);
  assert.deepEqual(
    tables[0].rows.map(([, rank]) => rank.text),
    ['', '1'],
  );
  const names = [
    ...tables.flatMap(({ rows }) => rows.map(([{ text }]) => text)),
    ...charts.flatMap((chart) => (chart.rows ?? chart.lines).map(({ label }) => label)),
  ];
  assert.deepEqual(
    [...new Set(names.filter((name) => name.startsWith('narrow')))],
    ['narrow (not always right)'],
  );
});
