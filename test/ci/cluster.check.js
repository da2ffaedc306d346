import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { digestOf } from '#dist/harness/check/counts';
import { gridOf } from '#dist/harness/scenes/axes';
import { freePort } from '#dist/strategies/cluster/private';
import { loadBuiltIn } from '#dist/strategies/built-in';
import { PASSWORD, startTestRedis } from '../support/cluster.js';
import {
  BRIEF,
  CLI,
  folderWith,
  json,
  needs,
  run,
  skipIf,
  start,
  startProgram,
  until,
} from '../support/commands.js';
import { countsBy, KNOWN, pictureOf, reference, tableOfGrids } from '../support/grids.js';

const game = KNOWN.find(({ name }) => name === 'game');
const grid = gridOf(pictureOf(game.scene), 'f64');

async function assertRenders(url, env) {
  const { code, stderr, cwd } = await run(
    ['render', '--scene', 'game', '--strategy', 'cluster', '--redis', url, '--out', 'a.npy'],
    { env },
  );
  assert.equal(code, 0, stderr);
  assert.equal(digestOf(readFileSync(join(cwd, 'a.npy')).subarray(128)), game.f64.sha256);
}

async function failureAt(url) {
  const { cases } = await json(
    ['verify', '--strategy', 'cluster', '--size', '20', '--redis', url],
    { code: 1, env: { MANDELBENCH_PATIENCE: '2' } },
  );
  return cases[0].reason;
}

test('with no redis-server it is skipped, with what to install', async () => {
  const { cases } = await json(['verify', '--strategy', 'cluster', '--size', '20'], {
    env: { PATH: folderWith() },
  });
  assert.match(`${cases[0].status}: ${cases[0].reason}`, /^skipped: .*install redis-server/);
});

describe('the cluster', needs('redis-server'), () => {
  test('starts a Redis and workers of its own, and is exact on the table of grids', async (t) => {
    const kernel = await (await loadBuiltIn('cluster')).open({ threads: 2 });
    t.after(() => kernel.close());
    for (const [name, own] of tableOfGrids('f64'))
      assert.deepEqual(await countsBy(kernel, own), reference(own), name);
  });

  test('serves two runs at once, and leaves nothing in Redis', async (t) => {
    const redis = await startTestRedis(t);
    const workers = await Promise.all([redis.worker(), redis.worker()]);
    const strategy = await loadBuiltIn('cluster', { redis: redis.url });
    const grids = [grid, { ...grid, maxIterations: 300 }];
    await Promise.all(
      ['cyclic-cyclic', 'tiles-6'].map(async (decomposition, k) => {
        const kernel = await strategy.open({ threads: 2, decomposition });
        assert.deepEqual(
          await countsBy(kernel, grids[k]).finally(kernel.close),
          reference(grids[k]),
        );
      }),
    );
    assert.deepEqual(await redis.client.keys('*'), ['mandelbench:workers']);
    for (const { child } of workers) child.kill('SIGINT');
    await Promise.all(workers.map(({ ended }) => ended));
    assert.deepEqual(await redis.client.keys('*'), []);
  });

  test('leaves only keys that expire when the run is killed', async (t) => {
    const redis = await startTestRedis(t);
    const worker = await redis.worker();
    const render = start([
      'render',
      '--strategy',
      'cluster',
      '--kernel',
      'split',
      '--iterations',
      '1e7',
      '--redis',
      redis.url,
      '--out',
      'a.npy',
    ]);
    await redis.busy(1);
    await until(async () => (await redis.client.keys('*:job-?')).length > 1);
    render.child.kill('SIGKILL');
    const lives = async () =>
      Promise.all((await redis.client.keys('*')).map((key) => redis.client.pttl(key)));
    await until(async () => !(await lives()).includes(-1), 'every key to have an expiry');
    worker.child.kill('SIGKILL');
    assert.ok((await lives()).length > 3);
  });

  test("records the workers' CPUs, and writes the password nowhere", async (t) => {
    const redis = await startTestRedis(t);
    const worker = await redis.worker();
    const { code, stdout, stderr, cwd } = await run([
      'bench',
      '--strategy',
      'cluster',
      '--size',
      '60',
      '--redis',
      redis.url,
      '--out',
      '.',
      ...BRIEF,
    ]);
    assert.equal(code, 0, stdout + stderr);
    const files = readdirSync(cwd, { recursive: true }).filter((name) => name.includes('.'));
    const everything = [
      stdout,
      stderr,
      worker.output.stderr,
      ...files.map((name) => readFileSync(join(cwd, name), 'utf8')),
    ].join();
    assert.ok(!everything.includes(PASSWORD));
    const { cases, environment } = JSON.parse(readFileSync(join(cwd, 'results.json'), 'utf8'));
    assert.equal(cases[0].workers[0].cpu, environment.cpu);
  });

  test('names the trouble: no Redis, a wrong password, no worker, another version', async (t) => {
    const redis = await startTestRedis(t);
    assert.match(await failureAt(redis.urlAt(await freePort())), /could not be reached/);
    assert.match(
      await failureAt(redis.url.replace(PASSWORD, 'guess')),
      /^Redis at [\d.:]+ refused the password$/,
    );
    assert.match(await failureAt(redis.url), /no worker is connected/);
    await redis.client.zadd(
      'mandelbench:workers',
      Date.now() + 1e6,
      JSON.stringify({ id: crypto.randomUUID(), version: '0.1.0', cpu: 'x' }),
    );
    assert.match(await failureAt(redis.url), /a worker runs mandelbench 0\.1\.0/);
  });

  test('works over TLS', needs('openssl'), async (t) => {
    const cwd = folderWith();
    const request =
      'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', request.split(' '), { cwd, stdio: 'ignore' });
    const port = await freePort();
    const redis = await startTestRedis(t, [
      `tls-port ${port}`,
      `tls-cert-file "${cwd}/cert"`,
      `tls-key-file "${cwd}/key"`,
      'tls-auth-clients no',
    ]);
    const [url, env] = [
      redis.urlAt(port).replace('redis', 'rediss'),
      { NODE_EXTRA_CA_CERTS: join(cwd, 'cert') },
    ];
    await redis.worker(url, (args) => start(args, { env }));
    await assertRenders(url, env);
  });

  const canIsolate = spawnSync('unshare', ['--net', 'ip', 'link']).status === 0;
  test(
    'works with each worker in a network namespace of its own',
    skipIf(!canIsolate && 'network namespaces need root and iproute2'),
    async (t) => {
      const ip = (words) => execFileSync('ip', words.split(' '));
      const [hub, ...spokes] = ['hub', 'a', 'b'].map(
        (name) => `mandelbench-${process.pid}-${name}`,
      );
      const started = [];
      const inside = (namespace, ...command) =>
        started[started.push(startProgram('ip', ['netns', 'exec', namespace, ...command])) - 1];
      t.after(() => {
        for (const { child } of started) child.kill('SIGKILL');
        for (const namespace of [hub, ...spokes]) spawnSync('ip', ['netns', 'delete', namespace]);
      });
      for (const namespace of [hub, ...spokes]) ip(`netns add ${namespace}`);
      ip(`-n ${hub} link set lo up`);
      const server = inside(hub, 'redis-server', '--save', '', '--requirepass', PASSWORD);
      await until(() => /ready to accept/i.test(server.output.stdout));
      for (const [k, spoke] of spokes.entries()) {
        ip(`-n ${hub} link add link${k} type veth peer name link${k} netns ${spoke}`);
        for (const [n, end] of [hub, spoke].entries()) {
          ip(`-n ${end} address add 10.0.${k}.${n + 1}/24 dev link${k}`);
          ip(`-n ${end} link set link${k} up`);
        }
        const worker = inside(
          spoke,
          process.execPath,
          CLI,
          'worker',
          '--redis',
          `redis://:${PASSWORD}@10.0.${k}.1`,
        );
        await until(() => worker.output.stderr.includes('Serving'));
      }
      const flags = [
        '--strategy',
        'cluster',
        '--scene',
        'game',
        '--redis',
        `redis://:${PASSWORD}@127.0.0.1`,
        '--json',
      ];
      const [c] = JSON.parse(
        (await inside(hub, process.execPath, CLI, 'verify', ...flags).ended).stdout,
      ).cases;
      assert.deepEqual([c.status, c.threads, c.differingPixels], ['ok', 2, 0]);
    },
  );
});
