import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deal, laneUse, savings } from '#dist/harness/explain/work';
import { gridOf } from '#dist/harness/scenes/axes';
import { SCENES } from '#dist/harness/scenes/scenes';
import { reference } from '../support/grids.js';

test('classic predicts its known speed-ups and use of lanes', () => {
  const grid = gridOf(SCENES[0], 'f64');
  const counted = { counts: reference(grid), width: 1000 };
  assert.deepEqual(
    [2, 3].map((n) => deal(counted, 'rows-block', n).speedup.toFixed(3)),
    ['2.000', '1.565'],
  );
  assert.deepEqual(
    [4, 8, 16].map((lanes) => laneUse(counted, lanes).toFixed(4)),
    ['0.9708', '0.9465', '0.9117'],
  );
  const { interior, mirror, both } = savings(counted.counts, grid);
  assert.deepEqual([mirror, both.toFixed(9)], [0.5, ((1 + interior) / 2).toFixed(9)]);
});

test('a queue gives each piece to whoever is free first, and a short vector pays in full', () => {
  const counted = { counts: Uint32Array.of(9, 1, 2, 3), width: 2 };
  assert.deepEqual(deal(counted, 'tiles-2', 2).loads, [9, 6]);
  assert.equal(laneUse(counted, 4), 15 / 48);
});
