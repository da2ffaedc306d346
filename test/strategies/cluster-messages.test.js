import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gridOf } from '#dist/harness/scenes/axes';
import { packCounts, unpackCounts } from '#dist/strategies/cluster/packing';
import { packJob, unpackJob, unpackResult } from '#dist/strategies/cluster/messages';
import { KNOWN, pictureOf, reference } from '../support/grids.js';

const grid = gridOf(pictureOf(KNOWN.find(({ name }) => name === 'game').scene), 'f64');

test('a job is refused unless it is a small grid and a built-in name', () => {
  const job = packJob('split', grid);
  assert.deepEqual(unpackJob(job).grid, grid);
  const huge = packJob('split', {
    ...grid,
    re: new Float64Array(2000),
    im: new Float64Array(2000),
  });
  for (const bad of [
    huge,
    { ...job, kernel: './evil.js' },
    { ...job, file: 'x' },
    { ...job, version: '0' },
    { ...job, grid: { ...job.grid, maxIterations: 1e12 } },
    null,
  ])
    assert.throws(() => unpackJob(bad), /the job is not valid/);
});

test('counts travel compressed, and come back the same up to the highest limit', () => {
  const right = reference(grid);
  assert.ok(packCounts(right).length < right.byteLength / 8);
  for (const counts of [right, Uint32Array.of(0, 2e9, 0, 63, 127, 128, 2 ** 30, 2e9)]) {
    const unpacked = new Uint32Array(counts.length);
    unpackCounts(packCounts(counts), unpacked, 2e9);
    assert.deepEqual(unpacked, counts);
  }
});

test('an answer is refused unless it has as many counts as were asked for, within the limit', () => {
  const right = reference(grid);
  const answers = [
    [packCounts(new Uint32Array(8)), /another number of counts/],

    [packCounts(new Uint32Array(1e6)), /another number of counts/],
    [packCounts(right.map((n) => n + 1)), /above the iteration limit/],
    [packCounts(right).subarray(0, -1), /damaged/],
  ];
  for (const [packed, message] of answers)
    assert.throws(() => unpackCounts(packed, right.slice(), grid.maxIterations), message);
  assert.throws(() => unpackResult({ busyMs: -1 }), /answer is not valid/);
});
