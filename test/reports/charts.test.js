import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rangeOf } from '#dist/reports/charts/draw/axes';
import { spaceOut } from '#dist/reports/charts/draw/lines';
import { sectionsOf } from '#dist/reports/sections';
import { everything } from '../support/results.js';

test('a case without a time is absent from the charts by name, and is never a zero', () => {
  const [speedup, , scaling] = sectionsOf([everything()])[0].charts;
  assert.deepEqual(
    speedup.rows.slice(-2).map(({ values, text }) => [values, text]),
    [
      [[], 'wrong'],
      [[], 'timed out'],
    ],
  );
  assert.equal(scaling.lines.find(({ strategy }) => strategy === 'slow').points[1].y, null);
  assert.match(scaling.notes.join(), /Absent: =wrong \(wrong at .*slow \(timed out at 1000×1000\)/);
});

test('labels at line ends never overlap, and log ticks are round', () => {
  assert.deepEqual(
    spaceOut([0, 50, 50, 50, 100], [10, 10, 10, 10, 10], 0, 100),
    [5, 40, 50, 60, 95],
  );
  assert.deepEqual(rangeOf({ scale: 'log' }, [0.9, 60], 8).ticks, [1, 2, 5, 10, 20, 50]);
  assert.deepEqual(rangeOf({ scale: 'log' }, [0.03, 4000], 8).ticks, [0.1, 1, 10, 100, 1000]);
});
