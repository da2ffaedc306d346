import { once } from 'node:events';
import { MOST_THREADS } from '../../harness/results/dimensions.js';
import { redisUrlOf } from '../../harness/settings/strategies.js';
import { wholeIn } from '../../harness/settings/values.js';
import { usableCores } from '../../system/cores.js';
import { InputError } from '../../system/errors.js';
import type { Command } from '../command.js';
import { remark } from '../terminal.js';

export default {
  describe: 'Serve jobs of the "cluster" strategy, one at a time, until stopped',
  settings: ['redis', 'threads'],
  flags: { threads: { describe: 'Threads for a kernel that has them (default: all cores)' } },
  examples: [['--redis redis://HOST:6379', 'On each machine']],
  async run({ study, signal }) {
    const url = redisUrlOf(study.redis);
    if (!url)
      throw new InputError(
        'A worker needs a Redis: give --redis redis://HOST:PORT, or set MANDELBENCH_REDIS.',
      );
    const threads = wholeIn('threads', study.threads ?? usableCores(), 1, MOST_THREADS);
    const { startWorker } = await import('../../strategies/cluster/worker.js');
    const stop = await startWorker({ url, threads, log: remark });
    if (!signal.aborted) await once(signal, 'abort');
    await stop();
    throw signal.reason;
  },
} satisfies Command;
