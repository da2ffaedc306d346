// Prints the median time of a built-in strategy on classic, in milliseconds, with no harness around it.
import { median } from 'd3-array';
import { gridOf } from '../../harness/scenes/axes.js';
import { atWidth, SCENES } from '../../harness/scenes/scenes.js';
import { loadBuiltIn } from '../../strategies/built-in.js';
import { sharedCounts } from '../../strategies/grid/parts.js';

const [name, width, threads] = process.argv.slice(2);
const grid = gridOf(atWidth(SCENES[0], Number(width)), 'f64');
const counts = sharedCounts(grid.re.length * grid.im.length);
const kernel = await (await loadBuiltIn(name)).open({ threads: Number(threads) });
const times: number[] = [];
for (let call = 0; call < 600; call++) {
  const start = performance.now();
  await kernel.compute(grid, counts);
  times.push(performance.now() - start);
}
await kernel.close?.();
console.log(median(times.slice(200)));
