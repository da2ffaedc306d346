// The one way in which we write a file: under another name, until it is whole. Whatever happens,
// the file holds either all of what it held or all of what is new.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileProblem } from './errors.js';

/** The files that could not be replaced, each with the name that its new contents got instead. */
export const displaced = new Map<string, string>();

/** Windows refuses to replace a file that is open, and a virus scanner opens each new one for a moment. */
export function renameOver(from: string, to: string, patienceMs = 2000): void {
  for (let ms = 10; ; ms *= 2) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!isHeldOpen(error) || 2 * ms > patienceMs) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    }
  }
}

function isHeldOpen(error: unknown): boolean {
  return ['EPERM', 'EBUSY', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '');
}

export class Draft {
  #target = '';
  #path = '';
  #descriptor?: number;
  #end = 0;

  constructor(private readonly file: string) {
    this.#attempt(() => {
      const exists = fs.existsSync(file);
      if (exists && !fs.statSync(file).isFile()) throw new Error('it is not a file');
      this.#target = exists ? fs.realpathSync(file) : file;
      this.#path = join(dirname(this.#target), `.mandelbench-${crypto.randomUUID()}.part`);
      this.#descriptor = fs.openSync(this.#path, 'wx');
    });
    process.once('exit', this.discard);
  }

  #attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw new Error(`Cannot write ${this.file}: ${fileProblem(error)}.`, { cause: error });
    }
  }

  #close(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  /** At `position`, or else after what was last written. */
  write(bytes: Uint8Array, position = this.#end): void {
    this.#attempt(() => {
      for (let done = 0; done < bytes.length;)
        done += fs.writeSync(this.#descriptor!, bytes, done, bytes.length - done, position + done);
    });
    this.#end = position + bytes.length;
  }

  /** Waits until the disk has the bytes, so that a power cut cannot leave the file empty. */
  flush(): void {
    this.#attempt(() => fs.fsyncSync(this.#descriptor!));
  }

  /** Gives the draft the file's name or, if another program will not let go of that, one beside it. Returns the name. */
  keep(): string {
    let kept = this.file;
    this.#attempt(() => {
      this.#close();
      try {
        renameOver(this.#path, this.#target, displaced.has(this.file) ? 0 : undefined);
        displaced.delete(this.file);
      } catch (error) {
        if (!isHeldOpen(error)) throw error;
        kept = this.file.replace(/(\.\w+)?$/, '.new$1');
        fs.renameSync(this.#path, kept);
        displaced.set(this.file, kept);
      }
    });
    return kept;
  }

  /** Removes the draft, unless it has been kept. */
  readonly discard = (): void => {
    this.#close();
    fs.rmSync(this.#path, { force: true });
    process.off('exit', this.discard);
  };
}

/** Returns the name that the file got. Only a file that cannot be made again is worth a wait for the disk. */
export function writeWhole(
  file: string,
  contents: string | Uint8Array,
  { mayWait = true } = {},
): string {
  const draft = new Draft(file);
  try {
    draft.write(typeof contents === 'string' ? Buffer.from(contents) : contents);
    if (mayWait) draft.flush();
    return draft.keep();
  } finally {
    draft.discard();
  }
}
