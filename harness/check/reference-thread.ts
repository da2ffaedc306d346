import { workerData } from 'node:worker_threads';
import type { Grid } from '../../strategies/contract.js';
import { referenceRow } from './reference.js';

const { grid, counts, nextRow } = workerData as {
  grid: Grid;
  counts: Uint32Array;
  nextRow: Int32Array;
};
for (let j; (j = Atomics.add(nextRow, 0, 1)) < grid.im.length;) referenceRow(grid, j, counts);
