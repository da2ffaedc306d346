// The harness's end of a strategy's process.
import type { ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { spawnGuarded, stop } from '../../strategies/system/guarded.js';
import { explainExit, tailOf } from '../../strategies/system/programs.js';
import type { Handlers, Reply, Request } from './main.js';

const CLOSING_MS = 5000;
const SLICE = 2 ** 24;

/** The strategy threw, crashed or took too long. That costs its own case, and nothing else. */
export class Fault extends Error {
  constructor(
    readonly status: 'failed' | 'timed-out',
    reason: string,
  ) {
    super(reason);
  }
}

export interface SessionSettings {
  readonly signal?: AbortSignal;
  /** Whether what the strategy prints goes to our stderr, or nowhere. */
  readonly showsOutput?: boolean;
  readonly mayUseTls?: boolean;
}

type Result<N extends keyof Handlers> = Awaited<ReturnType<Handlers[N]>>;

export class Session {
  readonly #child: ChildProcess;
  readonly #broken: Promise<never>;
  #isSound = true;
  #answer?: (value: unknown) => void;

  constructor({ signal, showsOutput, mayUseTls }: SessionSettings) {
    signal?.throwIfAborted();
    const child = spawnGuarded(
      process.execPath,
      [fileURLToPath(new URL('main.js', import.meta.url))],
      {
        stdio: ['ignore', showsOutput ? 2 : 'ignore', 'pipe', 'ipc'],
        serialization: 'advanced',
        // Reading extra certificates doubles the time that Node takes to start.
        env: mayUseTls ? process.env : { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
      },
    );
    this.#child = child;
    const stderr = tailOf(child.stderr);
    if (showsOutput) child.stderr!.on('data', (chunk: Buffer) => process.stderr.write(chunk));

    this.#broken = new Promise((_, reject) => {
      const fail = (reason: string): void => reject(new Fault('failed', reason));
      const abort = (): void => reject(signal!.reason as Error);
      signal?.addEventListener('abort', abort);
      child.on('error', (error) => fail(error.message));
      child.once('exit', () => signal?.removeEventListener('abort', abort));
      child.once('close', (code, endedBy) => fail(explainExit(code, endedBy, stderr())));
      child.on('message', (reply: Reply | null) => {
        if (!reply?.fromHarness) return;
        if ('error' in reply) fail(reply.error);
        else this.#answer?.(reply.value);
      });
    });
    this.#broken.catch(() => (this.#isSound = false));
  }

  /** Asks the process for something. If that takes over `limitMs`, the fault says `tooLong`. */
  async ask<N extends keyof Handlers>(
    limit: { ms: number; tooLong: string },
    name: N,
    ...args: Parameters<Handlers[N]>
  ): Promise<Result<N>> {
    let timer: NodeJS.Timeout | undefined;
    const answered = new Promise((resolve, reject) => {
      this.#answer = resolve;
      timer = setTimeout(
        () => {
          this.#isSound = false;
          reject(new Fault('timed-out', limit.tooLong));
        },
        Math.min(limit.ms, 2 ** 31 - 1),
      );
      this.#child.send({ name, args } satisfies Request, () => undefined); // if it has gone, its exit says why
    });
    try {
      return (await Promise.race([this.#broken, answered])) as Result<N>;
    } finally {
      clearTimeout(timer);
    }
  }

  async fetchCounts(length: number): Promise<Uint32Array> {
    const counts = new Uint32Array(length);
    const limit = { ms: 60_000, tooLong: 'it stopped answering' };
    for (let p = 0; p < length; p += SLICE)
      counts.set(await this.ask(limit, 'counts', p, SLICE), p);
    return counts;
  }

  /** Lets a sound kernel close, then ends the process and everything that it started. */
  async end(): Promise<void> {
    if (this.#isSound)
      await this.ask({ ms: CLOSING_MS, tooLong: '' }, 'close').catch(() => undefined);
    await stop(this.#child);
  }
}
