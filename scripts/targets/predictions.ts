// Whether what `explain` predicts comes true, and whether the limit is a fact about the CPU.
import { max, median, min } from 'd3-array';
import { isTimed } from '../../harness/results/cases.js';
import type { Results } from '../../harness/results/schema.js';
import { speedupOver } from '../../harness/statistics/speedups.js';
import { percent, significant } from '../../reports/words/numbers.js';
import { runCommand } from './commands.js';
import { atMost, type Goal, measure, repeated } from './goal.js';

const LOPSIDED = { re: '-2,0.5', im: '-0.3,1.2', sizes: 800, iterations: 200 };

export async function* predictions(): AsyncGenerator<Goal> {
  const decompositions = ['rows-block', 'rows-cyclic'];
  const three = await repeated(3, () =>
    measure({
      ...LOPSIDED,
      strategies: 'workers',
      threads: '1,2',
      decomposition: decompositions,
      duration: 12,
    }),
  );
  for (const decomposition of decompositions) {
    const pairs = three.map((find) =>
      [1, 2].map((threads) => find('workers', { decomposition, threads })),
    );
    const [predicted, measured] = [
      pairs[0][1].predictedSpeedup!,
      median(pairs, ([one, two]) => speedupOver(one, two).value)!,
    ];
    const what = `${decomposition}: ${significant(predicted)}× predicted, ${significant(measured)}× measured`;
    yield atMost(what, Math.abs(predicted / measured - 1), 0.1, percent);
  }

  const limits: number[] = [];
  for (const CC of Array.from({ length: 10 }, (_, k) => (k % 2 ? 'clang' : 'gcc'))) {
    const { output } = runCommand(
      'bench split --sizes 200 --rounds 6 --budget 0.5 --json'.split(' '),
      [],
      { CC },
    );
    limits.push((JSON.parse(output) as Results).cases.find(isTimed)!.coreLimit! / 1e9);
  }
  const [low, high] = [min(limits)!, max(limits)!];
  yield atMost(
    `the limit, five runs with each compiler: ${significant(low)} to ${significant(high)} G/s`,
    high / low - 1,
    0.1,
    percent,
  );
}
