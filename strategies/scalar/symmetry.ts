// Where two pixels are mirror images they have the same count, so one is computed and the other
// copied. On a view that is centred on the axis, that is half the work.
import type { Strategy } from '../contract.js';
import { mirrored } from '../grid/mirror.js';
import { sources } from '../../system/paths.js';
import { computeSplit } from './split.js';

export const symmetry: Strategy = {
  name: 'symmetry',
  description: 'Computes one of each pair of mirror-image pixels, and copies it to the other.',
  buildsOn: 'split',
  skipsPixels: true,
  sources: sources('scalar/symmetry.ts', 'grid/mirror.ts'),
  open: () => ({ compute: mirrored(computeSplit) }),
};
