// How fast the kernels are. Every ratio comes from one run, in which its two sides take turns.
import { median, min } from 'd3-array';
import { speedupOver, timeOf } from '../../harness/statistics/speedups.js';
import { duration, percent, significant, timesWithInterval } from '../../reports/words/numbers.js';
import { packagePath } from '../../system/paths.js';
import { atLeast, type Goal, measure, repeated } from './goal.js';
import type { Timed } from '../../harness/results/schema.js';

const PACE = { rounds: 15, budget: 4 };

/** The best call of native-simd, as a share of the limit. Both are the best that the run saw. */
export async function* vectors(): AsyncGenerator<Goal> {
  for (const [scene, least] of [
    ['classic', 0.7],
    ['zoom', 0.75],
    ['julia-wide', 0.45],
  ] as const) {
    const study = { ...PACE, scene, sizes: 1024, strategies: 'native-simd' };
    const three = await repeated(3, async () => (await measure(study))('native-simd'));
    const share = median(
      three,
      ({ sumOfCounts, samplesMs, coreLimit = NaN }) =>
        (1000 * sumOfCounts) / min(samplesMs.flat())! / coreLimit,
    )!;
    const limit = significant(median(three, ({ coreLimit }) => coreLimit)! / 1e9);
    yield {
      what: `${scene}: native-simd, share of the limit of ${limit} G iterations/s`,
      measured: percent(share),
      target: `≥ ${percent(least)}`,
      isMet: share >= least,
    };
  }
}

/**
 * A ratio over plain code depends on the width of the CPU's vectors, and a share of its limit does not.
 * The share is over 100% where the shortcuts skip enough of the work.
 */
function shareOfTheLimit(scene: string, c: Timed, least: number): Goal {
  const share = (1000 * c.sumOfCounts) / timeOf(c).value / (c.threads * c.coreLimit!);
  return {
    what: `${scene}: fastest, share of the limit of its two cores`,
    measured: percent(share),
    target: `≥ ${percent(least)}`,
    isMet: share >= least,
  };
}

const ratio = (what: string, slow: Timed, fast: Timed): Goal => ({
  what,
  measured: timesWithInterval(speedupOver(slow, fast)),
});

export async function* kernels(): AsyncGenerator<Goal> {
  for (const [scene, least] of [
    ['classic', 1.8],
    ['zoom', 0.48],
  ] as const) {
    const find = await measure({
      ...PACE,
      scene,
      strategies: 'split,wasm-simd,native-simd,fastest',
      threads: '1,2',
      precision: 'f64,f32',
    });
    const fastest = find('fastest', { threads: 2 });
    yield {
      what: `${scene}: split, and fastest`,
      measured: [find('split'), fastest].map((c) => duration(timeOf(c))).join(', '),
    };
    yield ratio(`${scene}: fastest over split`, find('split'), fastest);
    yield shareOfTheLimit(scene, fastest, least);
    yield atLeast(`${scene}: wasm-simd over split`, find('split'), find('wasm-simd'), 3);
    if (scene !== 'zoom') continue;
    yield atLeast('zoom: fastest over native-simd', find('native-simd'), fastest, 1.9);
    yield atLeast(
      'zoom: fastest in f32 over f64',
      fastest,
      find('fastest', { threads: 2, precision: 'f32' }),
      1.6,
    );
    yield atLeast(
      'zoom: fastest on two threads over one',
      find('fastest', { threads: 1 }),
      fastest,
      1.85,
    );
  }
  const find = await measure({
    rounds: 8,
    sizes: 2000,
    strategies: 'split,workers,symmetry',
    threads: 2,
  });
  for (const name of ['workers', 'symmetry'])
    yield atLeast(`classic at 2000²: ${name} over split`, find('split'), find(name), 1.7);
}

export async function* python(): AsyncGenerator<Goal> {
  for (const [scene, sizes] of [
    ['classic', 1000],
    ['zoom', 1024],
  ] as const) {
    const strategies = [packagePath('examples/python/numba_parallel.py'), 'fastest'];
    const find = await measure({ rounds: 10, budget: 4, scene, sizes, strategies, threads: 2 });
    const both = [find('numba_parallel'), find('fastest')] as const;
    yield {
      what: `${scene}: parallel Numba, and fastest`,
      measured: both.map((c) => duration(timeOf(c))).join(', '),
    };
    yield ratio(`${scene}: fastest over parallel Numba`, ...both);
  }
}
