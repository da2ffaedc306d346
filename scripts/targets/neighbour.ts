// A busy process that comes and goes: it spins on every core for up to 1.5 s, then rests as long.
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { usableCores } from '../../system/cores.js';

if (isMainThread) {
  const threads = Array.from({ length: usableCores() }, () => new Worker(new URL(import.meta.url)));
  for (;;) {
    const [busyMs, restMs] = [1500 * Math.random(), 1500 * Math.random()];
    for (const thread of threads) thread.postMessage(Date.now() + busyMs);
    await sleep(busyMs + restMs);
  }
} else {
  parentPort!.on('message', (end: number) => {
    while (Date.now() < end);
  });
}
