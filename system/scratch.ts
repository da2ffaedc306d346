// One folder for what a run builds and what its programs write. It goes when this process ends.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

let top: string | undefined;

export function newScratch(): string {
  if (!top) {
    // Python's pools keep sockets in here, and under macOS's usual folder their paths would be too long.
    const parent = process.platform === 'darwin' ? '/tmp' : tmpdir();
    const made = (top = realpathSync(mkdtempSync(join(parent, 'mandelbench-'))));
    process.once('exit', () => rmSync(made, { recursive: true, force: true, maxRetries: 3 }));
  }
  return mkdtempSync(join(top, 'run-'));
}
