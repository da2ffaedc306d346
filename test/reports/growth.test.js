// What the reports say of a scaling study, on made-up times.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { leaderSoFar, tableSoFar } from '#dist/reports/console/so-far';
import { sectionsOf } from '#dist/reports/sections';
import { resultsOf, timed, untimed } from '../support/results.js';
import { unmarked } from '#dist/reports/words/marks';

const SIZES = [10, 100, 1000];
const series = (name, msAt, fields = () => ({})) =>
  SIZES.map((size) =>
    timed(name, msAt(size * size), { size, sumOfCounts: 20 * size * size, ...fields(size) }),
  );
const sectionOf = (...cases) => sectionsOf([resultsOf(cases.flat())])[0];
const textsOf = ({ tables }, wanted) =>
  tables.find(({ id }) => id === wanted).rows.map((row) => row.map(({ text }) => text));
const split = series('split', (pixels) => 1e-4 * pixels);

test('the table gives a fixed cost only where the intervals show one', () => {
  const section = sectionOf(
    split,
    series('workers', (pixels) => 2 + 0.5e-4 * pixels),
  );
  assert.deepEqual(textsOf(section, 'growth'), [
    ['split', '< 11 µs', '100 ns', '', ''],
    ['workers', '2.00 ms', '50.0 ns', 'split', 'about 200×200'],
  ]);
});

test('a rise in the time for each pixel is named, and one within the noise is not', () => {
  const risesBy = (factor) =>
    sectionOf(series('masks', (pixels) => 1e-3 * pixels * (pixels > 1e5 ? factor : 1)))
      .findings.map(unmarked)
      .join();
  assert.match(risesBy(1.6), /each pixel of masks rises at 1000×1000, to 1\.60.* that at 100×100/);
  assert.doesNotMatch(risesBy(1.1), /rises/);
});

test('a point from too few rounds is rough: hollow, with no rank, and proof of nothing', () => {
  const twoRounds = (size) => (size === 1000 ? { samplesMs: [[52], [52.1]] } : {});
  const section = sectionOf(
    split,
    series('workers', (pixels) => 2 + 0.5e-4 * pixels, twoRounds),
  );
  const row = textsOf(section, 'scaling')[1];
  assert.deepEqual([row[3][0], row.at(-2), row.at(-1)], ['~', '2', '']);
  assert.doesNotMatch(section.findings.join(), /pays/);
  const { isRough, interval } = section.charts.find(({ id }) => id === 'scaling').lines[1]
    .points[2];
  assert.deepEqual([isRough, interval], [true, undefined]);
});

test('the ticks are the sizes that ran', () => {
  const { charts } = sectionOf(split, untimed('split', 'skipped', { size: 4000 }));
  assert.deepEqual(charts.find(({ id }) => id === 'scaling').x.names, ['10²', '100²', '1000²']);
});

test('the answer so far is that of the main size, once it has a time', () => {
  const results = resultsOf([...split, timed('workers', 50)]);
  assert.match(leaderSoFar(results, split[0]), /workers is fastest at 1000×1000, with 50/);
  assert.match(tableSoFar(results, split[0], { width: 80 }), /so far\n[^]*\nworkers +1 /);
  assert.equal(leaderSoFar(resultsOf([]), split[0]), undefined);
});
