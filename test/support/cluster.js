// A real Redis on loopback, with real workers, all removed when the test ends.
import { Redis } from 'ioredis';
import { freePort, startRedis } from '#dist/strategies/cluster/private';
import { stop } from '#dist/system/guarded';
import { start, until } from './commands.js';

export const PASSWORD = 'sw0rdfish';

export async function startTestRedis(t, settings = []) {
  const port = await freePort();
  const all = ['bind 127.0.0.1', `port ${port}`, `requirepass ${PASSWORD}`, ...settings];
  let server = await startRedis(all);
  const urlAt = (other, host = '127.0.0.1') => `redis://:${PASSWORD}@${host}:${other}`;
  const client = new Redis(urlAt(port), { retryStrategy: () => 50, maxRetriesPerRequest: null }).on(
    'error',
    () => {},
  );
  const workers = [];
  t.after(async () => {
    client.disconnect();
    await Promise.all([server, ...workers.map(({ child }) => child)].map(stop));
  });
  return {
    port,
    client,
    urlAt,
    url: urlAt(port),
    kill: () => stop(server),
    restart: async () => (server = await startRedis(all)),
    async worker(url = urlAt(port), launch = start) {
      const worker = launch(['worker', '--redis', url, '--threads', '1']);
      workers.push(worker);
      await until(() => worker.output.stderr.includes('Serving'), 'a worker to start');
      return worker;
    },
    /** Waits until this many jobs are being computed. */
    busy: (jobs) =>
      until(async () => {
        const [active] = await client.keys('mandelbench:*:active');
        return active && (await client.llen(active)) >= jobs;
      }),
  };
}
