// Calls the three functions that driver.ts has written, in the library that holds them.
import type { Library } from '../../../system/ffi.js';
import type { Kernel } from '../../contract.js';
import { NUMBERS, numbersOf } from '../call.js';
import { KernelFault, overrun, type SentGrid } from '../pixels.js';
import { OUTCOMES } from './arrays.js';

export function kernelOfDriver(library: Library, threads: number): Kernel {
  const [prepare, call, collect] = ['prepare', 'call', 'collect'].map((name) =>
    library.func(
      `int mandelbench_${name}(const double *, const double *, const double *, double *)`,
    ),
  );
  let inputs: Float64Array[];
  let [values, channels, pixels] = [new Float64Array(), 1, 0];
  return {
    compute: () => void call(inputs[0], inputs[1], inputs[2], null),
    outsideClock: {
      prepare(grid: SentGrid) {
        const numbers = numbersOf(grid, threads);
        [channels, pixels] = [grid.arrays?.channels ?? 1, numbers.pixels];
        inputs = [
          Float64Array.of(...NUMBERS.map((name) => numbers[name]), channels),
          grid.re,
          grid.im,
        ];
        prepare(...inputs, null);
      },
    },
    pixels() {
      if (values.length !== channels * pixels) values = new Float64Array(channels * pixels);
      const outcome = collect(...inputs, values) as number;
      if (outcome === OUTCOMES.overrun) throw overrun();
      if (outcome === OUTCOMES.otherChannels)
        throw new KernelFault(
          'no-picture',
          'it does not give one value, or one colour, for each pixel',
        );
      return { values, channels };
    },
  };
}
