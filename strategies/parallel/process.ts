// One process of the pool. A grid comes in; its time on a line, and then its counts, go out.
import type { Grid } from '../contract.js';
import { computeSplit } from '../scalar/split.js';

process.on('message', (grid: Grid) => {
  const start = performance.now();
  const counts = new Uint32Array(grid.re.length * grid.im.length);
  computeSplit(grid, counts);
  process.stdout.write(`${performance.now() - start}\n`);
  process.stdout.write(new Uint8Array(counts.buffer));
});
process.stdout.write('ready\n');
