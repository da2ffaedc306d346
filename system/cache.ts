// Where what we build is kept between runs: a folder of the user's own, never the package's.
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import envPaths from 'env-paths';
import { writeWhole } from './draft.js';

let fallbackFolder: string | undefined;

function cacheFolder(): string {
  const folder = process.env.MANDELBENCH_CACHE || envPaths('mandelbench', { suffix: '' }).cache;
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    // Passed on to our child processes, so that one run compiles once.
    fallbackFolder ??= mkdtempSync(join(tmpdir(), 'mandelbench-'));
    return (process.env.MANDELBENCH_CACHE = fallbackFolder);
  }
}

/** A path in the cache that belongs to these inputs, and to no others. */
export function cachePath(inputs: readonly (string | Buffer)[]): string {
  const hash = createHash('sha256');
  for (const input of inputs) hash.update(`${input.length}:`).update(input);
  return join(cacheFolder(), hash.digest('hex').slice(0, 32));
}

/** Writes the text to a file of this name in the cache, and returns its path. */
export function cachedFile(name: string, text: string): string {
  const path = join(cachePath([text]), name);
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path)) writeWhole(path, text);
  return path;
}
