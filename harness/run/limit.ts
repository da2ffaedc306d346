// Measures the machine's limit between the rounds, so that it sees the same clock speed and the
// same neighbours as the cases that are held against it.
import { median } from 'simple-statistics';
import { type BareLoop, bareLoops } from '../../strategies/c/limit.js';
import type { Precision } from '../../strategies/contract.js';

const STEPS = 200_000; // about a millisecond
const TRIES = 3;

const loops: Partial<Record<Precision, BareLoop[]>> = {};

function iterationsPerSecond(loop: BareLoop): number {
  const start = performance.now();
  return (1000 * loop(STEPS)) / (performance.now() - start);
}

export class LimitMeter {
  readonly #readings = { f32: [] as number[], f64: [] as number[] };

  /** One reading is the best try of the best form of the loop. */
  read(precision: Precision): void {
    const forms = (loops[precision] ??= bareLoops(precision));
    const tries = forms.flatMap((loop) =>
      Array.from({ length: TRIES }, () => iterationsPerSecond(loop)),
    );
    if (tries.length > 0) this.#readings[precision].push(Math.max(...tries));
  }

  /** On one core. Nothing where there is no compiler. */
  limit(precision: Precision): number | undefined {
    const readings = this.#readings[precision];
    return readings.length > 0 ? Math.round(median(readings)) : undefined;
  }
}
