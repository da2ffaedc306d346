// One process of the pool: a grid comes in, and its counts go out.
import type { Grid } from '../contract.js';
import { computeSplit } from '../scalar/split.js';
import type { Reply } from './processes.js';

process.on('message', (grid: Grid) => {
  const start = performance.now();
  const counts = new Uint32Array(grid.re.length * grid.im.length);
  computeSplit(grid, counts);
  process.send?.({ counts, busyMs: performance.now() - start } satisfies Reply);
});
process.send?.('ready');
