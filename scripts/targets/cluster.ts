// How the cluster scales, and what a job and a byte cost.
import type { Redis } from 'ioredis';
import { gridOf } from '../../harness/scenes/axes.js';
import { atWidth, SCENES } from '../../harness/scenes/scenes.js';
import { speedupOver, timeOf } from '../../harness/statistics/speedups.js';
import { duration, significant, timesWithInterval } from '../../reports/words/numbers.js';
import { connect } from '../../strategies/cluster/connection.js';
import { startPrivateCluster } from '../../strategies/cluster/private.js';
import { sharedCounts } from '../../strategies/grid/parts.js';
import { loadBuiltIn } from '../../strategies/built-in.js';
import { atLeast, type Goal, measure } from './goal.js';

const CALLS = 4;
const METERS = ['wall', 'computing', 'coordinator', 'redis', 'bytes'] as const;

/** Milliseconds, but for the bytes that Redis sent. */
type Costs = Record<(typeof METERS)[number], number>;

async function read(redis: Redis, computing: number): Promise<Costs> {
  const info = await redis.info();
  const field = (name: string): number => Number(new RegExp(`^${name}:(.*)`, 'm').exec(info)?.[1]);
  const { user, system } = process.cpuUsage();
  return {
    wall: performance.now(),
    computing,
    coordinator: (user + system) / 1000,
    redis: 1000 * (field('used_cpu_sys') + field('used_cpu_user')),
    bytes: field('total_net_output_bytes'),
  };
}

/** Of one call on `zoom`, with one worker. */
async function costsOf(
  url: string,
  redis: Redis,
  size: number,
  decomposition: string,
): Promise<Costs> {
  const grid = gridOf(
    atWidth(
      SCENES.find(({ name }) => name === 'zoom')!,
      size,
    ),
    'f64',
  );
  const counts = sharedCounts(size * size);
  const kernel = await (
    await loadBuiltIn('cluster', { redis: url, kernel: 'fastest' })
  ).open({ threads: 1, decomposition });
  await kernel.compute(grid, counts);
  const before = await read(redis, 0);
  let computing = 0;
  for (let call = 0; call < CALLS; call++)
    computing += (await kernel.compute(grid, counts))!.workers![0].busyMs;
  const after = await read(redis, computing);
  await kernel.close?.();
  return Object.fromEntries(
    METERS.map((name) => [name, (after[name] - before[name]) / CALLS]),
  ) as Costs;
}

async function* costs(): AsyncGenerator<Goal> {
  const cluster = await startPrivateCluster(1);
  const redis = await connect(cluster.url);
  try {
    for (const [what, size, tiles] of [
      ['a job of one pixel', 24, 24],
      ['a job of 1024² pixels', 4096, 4],
    ] as const) {
      const all = await costsOf(cluster.url, redis, size, `tiles-${tiles}`);
      const each = (total: number): string => significant(total / tiles ** 2, 2);
      yield {
        what: `${what}: time beyond computing`,
        measured: `${each(all.wall - all.computing)} ms`,
      };
      yield {
        what: `${what}: CPU of Redis, of the coordinator`,
        measured: `${each(all.redis)} ms, ${each(all.coordinator)} ms`,
      };
      yield { what: `${what}: sent by Redis`, measured: `${each(all.bytes / 1000)} kB` };
    }
  } finally {
    redis.disconnect();
    await cluster.stop();
  }
}

export async function* cluster(): AsyncGenerator<Goal> {
  const find = await measure({
    scene: 'zoom',
    sizes: 2048,
    strategies: 'workers,cluster',
    threads: '1,2',
    rounds: 8,
  });
  const [one, two, threads] = [
    find('cluster', { threads: 1 }),
    find('cluster', { threads: 2 }),
    find('workers', { threads: 2 }),
  ];
  const overhead = speedupOver(two, threads);
  yield {
    what: 'zoom at 2048²: one worker, two, and two threads',
    measured: [one, two, threads].map((c) => duration(timeOf(c))).join(', '),
  };
  yield atLeast('two workers over one', one, two, 1.7);
  yield {
    what: 'their time over that of two threads',
    measured: timesWithInterval(overhead),
    target: '≤ 1.25×',
    isMet: overhead.value <= 1.25,
  };
  yield* costs();
}
