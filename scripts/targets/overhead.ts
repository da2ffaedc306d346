// What the harness and its guards add to a call.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median } from 'd3-array';
import { TimedKernel } from '../../harness/process/timed-kernel.js';
import { gridOf } from '../../harness/scenes/axes.js';
import { atWidth, SCENES } from '../../harness/scenes/scenes.js';
import { percent, significant } from '../../reports/words/numbers.js';
import { loadBuiltIn } from '../../strategies/built-in.js';
import { atMost, type Goal, measure, repeated } from './goal.js';

const MOST = 0.03;
const [LEAD_IN, CALLS] = [3, 7];

/** Checked turns and bare calls alternate in one process, so both meet the same noise. */
async function guards(): Promise<Goal> {
  const grid = gridOf(atWidth(SCENES[0], 1000), 'f64');
  const kernel = await (await loadBuiltIn('fastest')).open({ threads: 2 });
  const timed = new TimedKernel(kernel, grid);
  const bareCall = async (): Promise<number> => {
    const start = performance.now();
    await kernel.compute(grid, timed.counts);
    return performance.now() - start;
  };
  const ratios = await repeated(300, async () => {
    const { calls } = await timed.takeCheckedTurn(LEAD_IN, CALLS);
    const bare = await repeated(LEAD_IN + CALLS, bareCall);
    return median(calls, ({ ms }) => ms)! / median(bare.slice(LEAD_IN))!;
  });
  await kernel.close?.();
  return atMost('fastest at 1000²: what the guards add', median(ratios)! - 1, MOST, percent);
}

/** A whole run beside a bare loop in another process. They share no moment, so this is noisy. */
async function wholeRun(name: string, sizes: number, threads: number): Promise<Goal> {
  const script = fileURLToPath(new URL('bare-loop.js', import.meta.url));
  const args = [script, name, String(sizes), String(threads)];
  const pairs = await repeated(20, async () => ({
    harness: (await measure({ strategies: name, sizes, threads, rounds: 2 }))(name).medianMs,
    bare: Number(execFileSync(process.execPath, args, { encoding: 'utf8' })),
  }));
  const ratio = median(pairs, ({ harness, bare }) => harness / bare)!;
  const what = `${name} at ${sizes}²: a run gives ${significant(ratio, 4)}× the time of a bare loop`;
  return atMost(what, Math.abs(ratio - 1), MOST, percent);
}

export async function* overhead(): AsyncGenerator<Goal> {
  yield await guards();
  yield await wholeRun('split', 125, 1);
  yield await wholeRun('fastest', 1000, 2);
}
