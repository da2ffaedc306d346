// The process in which a strategy runs. It does what the harness asks, one request at a time.
import type { Facts, Grid, Kernel, Options, Strategy } from '../../strategies/contract.js';
import type { Tools } from '../../strategies/index.js';
import { announceThreads, loadStrategy, type Source } from '../../strategies/load.js';
import { messageOf } from '../../strategies/system/errors.js';
import type { Recording } from './profiler.js';
import { type Samples, Subject } from './subject.js';

/** How much slower a new grid must be than a known one, each time, to show a remembered answer. */
const SUSPICIOUS = 3;

let strategy: Strategy;
let loadMs: number;
let kernel: Kernel | undefined;
let subject: Subject;

const handlers = {
  ping: (): void => undefined,

  async load(
    source: Source,
    tools: Tools,
    threads?: number,
    withSourceMaps = false,
  ): Promise<void> {
    if (threads) announceThreads(threads);
    if (withSourceMaps) await (await import('./profiler.js')).prepare();
    const start = performance.now();
    strategy = await loadStrategy(source, tools);
    loadMs = performance.now() - start;
  },

  facts: (): Facts => JSON.parse(JSON.stringify(strategy)) as Facts,

  async unavailable(grid?: Grid): Promise<string | undefined> {
    const start = performance.now();
    const reason = await strategy.unavailable?.(grid);
    loadMs += performance.now() - start; // asking may compile, or search for a device
    return reason ? String(reason) : undefined;
  },

  /** A later request keeps the kernel, and changes the grid. */
  async open(options: Options, grid: Grid): Promise<{ label?: string; setupMs: number }> {
    const start = performance.now();
    kernel ??= await strategy.open(options);
    const setupMs = loadMs + performance.now() - start;
    if (typeof kernel?.compute !== 'function')
      throw new Error('open() must return an object with a compute function');
    subject = new Subject(kernel, grid);
    return { label: kernel.label ? String(kernel.label) : undefined, setupMs };
  },

  call(grid?: Grid): Promise<Samples> {
    if (grid) subject.use(grid);
    return subject.checkedCall();
  },

  measure: (warmUpMs: number, sampleMs: number): Promise<Samples> =>
    subject.measure(warmUpMs, sampleMs),

  /** Whether the first call on this new grid takes far longer than the second, and than is usual. */
  async isSlowOnlyOnce(grid: Grid, steadyMs: number): Promise<boolean> {
    subject.use(grid);
    const first = await subject.time();
    return first > SUSPICIOUS * steadyMs + 0.1 && first > SUSPICIOUS * (await subject.time());
  },

  counts: (first: number, length: number): Uint32Array =>
    subject.counts.slice(first, first + length),

  profile: async (ms: number): Promise<Recording> =>
    (await import('./profiler.js')).record(subject.time, ms),

  close: async (): Promise<void> => kernel?.close?.(),
};

export type Handlers = typeof handlers;

export interface Request {
  readonly name: keyof Handlers;
  readonly args: unknown[];
}

/** Marked, because a strategy may send messages of its own. */
export type Reply = { readonly fromHarness: true } & (
  { readonly value: unknown } | { readonly error: string }
);

const send = process.send!.bind(process) as (reply: Reply) => void;

function fail(error: unknown): void {
  const isOutOfMemory = error instanceof RangeError && /allocation failed/i.test(error.message);
  send({ fromHarness: true, error: isOutOfMemory ? 'it ran out of memory' : messageOf(error) });
}

process.on('message', ({ name, args }: Request) => {
  const handle = (): unknown => (handlers[name] as (...args: unknown[]) => unknown)(...args);
  Promise.resolve()
    .then(handle)
    .then((value) => send({ fromHarness: true, value }), fail);
});
process.on('uncaughtException', fail);
process.on('disconnect', () => process.exit());
