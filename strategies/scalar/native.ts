// The loop of `split`, compiled ahead of time from C. It shows what the language alone is worth.
import { byPrecision, computeWith, ownLibrary, whyNotCompiled } from '../c/library.js';
import type { Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';

export const native: Strategy = {
  name: 'native',
  description: 'The same loop in C, one pixel at a time.',
  buildsOn: 'split',
  precisions: ['f64', 'f32'],
  runsIn: 'compiled C',
  sources: sources('c/native.c'),
  unavailable: (grid) => whyNotCompiled('native', grid?.precision),
  open: (options) =>
    byPrecision(options, (precision) => ({
      compute: computeWith(ownLibrary('native', precision), 1),
    })),
};
