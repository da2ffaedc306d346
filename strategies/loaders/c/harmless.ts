// A file that C code names by a whole path gets a relative name, and so lies in the scratch folder.
import { createHash } from 'node:crypto';
import { copyFileSync } from 'node:fs';
import { isFile } from '../../../system/programs.js';

const WHOLE_PATH =
  /(?<!#\s*include\s*|__has_include\()"((?:\/(?!dev\/|proc\/|sys\/)[^"\s/]+\/|[A-Za-z]:(?:\\\\|\/))[^"\n]*)"/g;

function nameFor(path: string): string {
  return createHash('sha256').update(path).digest('hex').slice(0, 8) + path.replace(/.*[\\/]/, '');
}

export function withRelativePaths(text: string): string {
  return text.replace(WHOLE_PATH, (_, path: string) => `"${nameFor(path)}"`);
}

/** Copies those files into the working folder, for code that only reads them. */
export function copyNamedIn(text: string): void {
  for (const [, path] of text.matchAll(WHOLE_PATH))
    if (isFile(path)) copyFileSync(path, nameFor(path));
}
