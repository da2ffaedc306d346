// A file that takes its final name only once it is whole.
import {
  closeSync,
  existsSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { ensureWritable } from '../../strategies/system/folders.js';
import { fileProblem, InputError } from '../../strategies/system/errors.js';

export class Draft {
  readonly #target: string;
  readonly #path: string;
  readonly #descriptor: number;
  readonly #discard = (): void => rmSync(this.#path, { force: true });
  #end = 0;

  constructor(private readonly file: string) {
    ensureWritable(dirname(file));
    try {
      if (existsSync(file) && !statSync(file).isFile()) throw new Error('it is not a file');
      this.#target = existsSync(file) ? realpathSync(file) : file;
      this.#path = join(dirname(this.#target), `.mandelbench-${crypto.randomUUID()}.part`);
      this.#descriptor = openSync(this.#path, 'wx');
    } catch (error) {
      throw new InputError(`Cannot write ${file}: ${fileProblem(error)}; choose another --out.`);
    }
    process.once('exit', this.#discard);
  }

  /** At `position`, or else after what was last written. */
  write(bytes: Uint8Array, position = this.#end): void {
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(this.#descriptor, bytes, done, bytes.length - done, position + done);
    } catch (error) {
      throw new Error(`Cannot write ${this.file}: ${fileProblem(error)}.`, { cause: error });
    }
    this.#end = position + bytes.length;
  }

  /** Keeps the file if `fill` succeeds. If not, whatever had its name stays as it was. */
  async complete<T>(fill: () => Promise<T>): Promise<T> {
    try {
      const result = await fill().finally(() => closeSync(this.#descriptor));
      renameSync(this.#path, this.#target);
      return result;
    } finally {
      this.#discard();
      process.off('exit', this.#discard);
    }
  }
}
