// The user's own files that a strategy is made of, as far as its text shows them.
import { readFileSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { isFile } from '../system/programs.js';
import { decodeText } from '../system/text.js';

const SCRIPT_ENDINGS = ['', '.ts', '.js', '/index.ts', '/index.js'];

function namesIn(file: string): string[] {
  const text = decodeText(readFileSync(file));
  const matches = (pattern: RegExp): string[] =>
    [...text.matchAll(pattern)].map(([, name]) => name);
  if (extname(file) === '.py') {
    return matches(/^\s*(?:import|from)\s+([\w., ]+)/gm)
      .flatMap((names) => names.split(/[, ]+/))
      .flatMap((name) =>
        ['.py', '/__init__.py'].map((ending) => `./${name.replaceAll('.', '/')}${ending}`),
      );
  }
  const modules = matches(/(?:from|import|require)\s*\(?\s*['"](\.[^'"\0]+)['"]/g);
  return [
    ...matches(/^\s*#\s*include\s*"([^"\0]+)"/gm),
    ...modules.flatMap((name) => [
      name.replace(/js$/, 'ts'),
      ...SCRIPT_ENDINGS.map((ending) => name + ending),
    ]),
  ];
}

/** The file itself, and all that it imports or includes by a relative path. */
export function withImports(file: string): string[] {
  const files = new Set([file]);
  for (const one of files) {
    for (const path of namesIn(one).map((name) => resolve(dirname(one), name)))
      if (isFile(path)) files.add(path);
  }
  return [...files];
}
