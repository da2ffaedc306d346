// Prints the median time of `split`, in milliseconds, with no harness around it.
import { gridOf } from '../../harness/scenes/axes.js';
import { atWidth, SCENES } from '../../harness/scenes/scenes.js';
import { sharedCounts } from '../../strategies/grid/parts.js';
import { computeSplit } from '../../strategies/scalar/split.js';

const grid = gridOf(atWidth(SCENES[0], Number(process.argv[2])), 'f64');
const counts = sharedCounts(grid.re.length * grid.im.length);
const times: number[] = [];
for (let call = 0; call < 600; call++) {
  const start = performance.now();
  computeSplit(grid, counts);
  times.push(performance.now() - start);
}
console.log(times.slice(200).sort((a, b) => a - b)[200]);
