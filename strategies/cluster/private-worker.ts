// A single-threaded worker of a private cluster. Its parent sends the URL.
import { startWorker } from './worker.js';

process.once('disconnect', () => process.exit());
process.once('message', (url: string) => {
  void startWorker({ url, threads: 1, log: () => undefined }).then(() => process.send?.('ready'));
});
