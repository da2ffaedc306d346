// The widest vectors that this CPU has, on one thread, with no pixel skipped. See c/flight.h.
import {
  byPrecision,
  computeWith,
  instructionsOf,
  ownLibrary,
  whyNotCompiled,
} from '../c/library.js';
import type { Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';

export const nativeSimd: Strategy = {
  name: 'native-simd',
  description: 'The widest vectors this CPU has, in C; one thread, and no pixel skipped.',
  buildsOn: 'native',
  precisions: ['f64', 'f32'],
  runsIn: 'compiled C',
  sources: sources('c/flight.h', 'c/hops.h', 'c/block.h', 'c/glide.h', 'c/stragglers.h'),
  unavailable: (grid) => whyNotCompiled('native-simd', grid?.precision),
  open: (options) =>
    byPrecision(options, (precision) => {
      const library = ownLibrary('native-simd', precision);
      return { label: instructionsOf(library), compute: computeWith(library, 1) };
    }),
};
