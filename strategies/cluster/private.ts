// A Redis and workers on this machine, for as long as one kernel is open.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { forkGuarded, spawnGuarded, stop } from '../../system/guarded.js';
import { explainExit, findProgram, tailOf } from '../../system/programs.js';

export function whyNoRedisServer(): string | undefined {
  if (findProgram('redis-server')) return undefined;
  return 'no redis-server was found: install it (apt install redis-server, brew install redis), or give --redis';
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The settings go through stdin, where other users cannot read the password. */
export async function startRedis(settings: readonly string[]): Promise<ChildProcess> {
  const server = spawnGuarded('redis-server', ['-'], {
    stdio: ['pipe', 'pipe', 'ignore'],
    cwd: tmpdir(),
  });
  server.stdin!.end(
    ['save ""', `dbfilename ${crypto.randomUUID()}.rdb`, ...settings, ''].join('\n'),
  );
  const log = tailOf(server.stdout);
  await new Promise<void>((resolve, reject) => {
    server.stdout!.on('data', () => /ready to accept/i.test(log()) && resolve());
    server.once('error', reject).once('exit', (code, signal) => {
      reject(new Error(`redis-server did not start: ${explainExit(code, signal, log())}`));
    });
  });
  return server;
}

export async function startPrivateCluster(
  workers: number,
): Promise<{ url: string; stop: () => Promise<void> }> {
  const [port, password] = [await freePort(), crypto.randomUUID()];
  const url = `redis://:${password}@127.0.0.1:${port}`;
  const children = [
    await startRedis(['bind 127.0.0.1', `port ${port}`, `requirepass ${password}`]),
  ];
  const started = Array.from({ length: workers }, () => {
    const child = forkGuarded(new URL('private-worker.js', import.meta.url));
    children.push(child);
    child.send(url);
    return Promise.race([once(child, 'message'), once(child, 'exit')]);
  });
  await Promise.all(started);
  return { url, stop: async () => void (await Promise.all(children.map(stop))) };
}
