// Measures the machine itself: the most that one core can do, and how fast it is running just now.
import { max, median } from 'd3-array';
import { type BareLoop, bareLoops } from '../../strategies/c/limit.js';
import type { Precision } from '../../strategies/contract.js';
import type { Timed } from '../results/schema.js';

const STEPS = 50_000; // about a quarter of a millisecond, which often passes undisturbed
const TRIES = 4;

const loops: Partial<Record<Precision, BareLoop[]>> = {};

/** One orbit, in which each step waits for the one before. Its pace is that of the core's clock. */
function chain(steps: number): number {
  let [x, y] = [0.1, 0.2];
  for (let k = 0; k < steps; k++) {
    const nextX = x * x - y * y - 0.5;
    y = 2 * x * y + 0.125;
    x = nextX;
  }
  return x + y > 9 ? 0 : steps; // reads the orbit, or the compiler could drop the loop
}

/** In iterations a second: the best try of the best of these loops. */
function bestRate(forms: readonly BareLoop[]): number | undefined {
  const rateOf = (loop: BareLoop): number => {
    const start = performance.now();
    return (1000 * loop(STEPS)) / (performance.now() - start);
  };
  return max(forms.flatMap((loop) => Array.from({ length: TRIES }, () => rateOf(loop))));
}

let isChainCompiled = false;

export class LimitMeter {
  readonly #chain: number[] = [];
  readonly #vectors: Record<Precision, (number | undefined)[]> = { f32: [], f64: [] };

  read(precisions: readonly Precision[]): void {
    for (let k = 0; k < 60 && !isChainCompiled; k++) chain(STEPS);
    isChainCompiled = true;
    this.#chain.push(bestRate([chain])!);
    for (const precision of precisions)
      this.#vectors[precision].push(bestRate((loops[precision] ??= bareLoops(precision))));
  }

  /** A limit is the best that was seen, since a neighbour can only lower it. Without a compiler there is none. */
  figures(precision: Precision): Pick<Timed, 'coreLimit' | 'chainRate'> {
    const [coreLimit, chainRate] = [max(this.#vectors[precision], (n) => n), median(this.#chain)];
    return {
      coreLimit: coreLimit && Math.round(coreLimit),
      chainRate: chainRate && Math.round(chainRate),
    };
  }
}
