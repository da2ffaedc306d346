// Pixels do not depend on each other, so threads can share them out. The counts are in shared
// memory, and nothing is copied back. What matters is the deal: rows through the set cost far more
// than the others.
import type { Strategy } from '../contract.js';
import { sources } from '../../system/paths.js';
import { openThreadPool } from './thread-pool.js';

const DECOMPOSITION = 'bands';

export const workers: Strategy = {
  name: 'workers',
  description: 'A piscina pool of threads, which write into shared memory.',
  buildsOn: 'split',
  threaded: true,
  decomposition: DECOMPOSITION,
  runsIn: 'worker threads',
  sources: sources('parallel/workers.ts', 'parallel/thread-pool.ts', 'parallel/thread.ts'),
  open: ({ threads, decomposition = DECOMPOSITION }) =>
    openThreadPool('split', threads, decomposition),
};
