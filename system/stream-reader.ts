import type { Readable } from 'node:stream';

const NEWLINE = 10;
const LONGEST_LINE = 4096;

/** Reads a stream that mixes lines of text with blocks of bytes. */
export class StreamReader {
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #whyEnded: () => Promise<Error>;
  #rest: Buffer = Buffer.alloc(0);

  constructor(stream: Readable, whyEnded: () => Promise<Error>) {
    this.#chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
    this.#whyEnded = whyEnded;
  }

  async #refill(): Promise<void> {
    const next = await this.#chunks.next().catch(() => undefined);
    if (!next || next.done) throw await this.#whyEnded();
    this.#rest = next.value;
  }

  /** Of a very long line, only the end. */
  async line(): Promise<string> {
    let text = '';
    for (;;) {
      const end = this.#rest.indexOf(NEWLINE);
      text = (text + this.#rest.toString('utf8', 0, end < 0 ? undefined : end)).slice(
        -LONGEST_LINE,
      );
      if (end >= 0) {
        this.#rest = this.#rest.subarray(end + 1);
        return text;
      }
      await this.#refill();
    }
  }

  async fill(target: Uint8Array): Promise<void> {
    for (let filled = 0; filled < target.length;) {
      if (this.#rest.length === 0) await this.#refill();
      const part = this.#rest.subarray(0, target.length - filled);
      target.set(part, filled);
      filled += part.length;
      this.#rest = this.#rest.subarray(part.length);
    }
  }
}
