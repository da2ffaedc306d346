// A strategy in a process of its own, behind the usual interface. A GPU's driver writes warnings
// straight to stderr, and can hang or crash a process that is interrupted in the middle of a call.
import type { Grid, Strategy } from '../../strategies/contract.js';
import type { Source } from '../../strategies/load.js';
import type { Context } from '../process/context.js';
import { askOnce, StrategyProcess } from '../process/strategy-process.js';

const NO_LIMIT = { ms: Infinity, tooLong: '' };

export function apart(strategy: Strategy, source: Source, context: Context): Strategy {
  return {
    ...strategy,
    unavailable: (grid) => askOnce(source, context, 'unavailable', grid),
    async open(options) {
      const child = new StrategyProcess(source, context);
      const use = (grid: Grid): Promise<{ label?: string }> =>
        child.ask(child.setUpLimit, 'open', options, grid);
      await child.load();
      const { label } = await use({
        re: Float64Array.of(0),
        im: Float64Array.of(0),
        maxIterations: 1,
        radius: 2,
        precision: 'f32',
      });
      return {
        label,
        async compute(grid, counts) {
          await use(grid);
          await child.ask(NO_LIMIT, 'takeTurn', 0, 1);
          counts.set(await child.fetchCounts(counts.length));
        },
        close: () => child.end(),
      };
    },
  };
}
