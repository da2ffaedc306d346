// Sends a function's writes to the scratch folder, where it names a file of the user's by a whole path.
// A relative path leads there anyway. The twin of ../python/harmless.py.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Workplace } from '../../programs/workplace.js';

/** The functions that change files, with the places of the arguments that they change. */
const CHANGED: Record<string, number[]> = {
  ...Object.fromEntries(
    'writeFile appendFile createWriteStream open truncate unlink rm rmdir mkdir'
      .split(' ')
      .map((name) => [name, [0]]),
  ),
  ...{ rename: [0, 1], copyFile: [1], cp: [1] },
};

export function keepFilesSafe(place: Workplace): void {
  const copies = new Map<string, string>();
  let isCopying = false;
  const aside = (path: unknown): unknown => {
    if (isCopying || !(typeof path === 'string' || path instanceof URL)) return path;
    const whole = resolve(path instanceof URL ? fileURLToPath(path) : path);
    if (whole.startsWith(place.top + sep) || /^\/(dev|proc)\//.test(whole)) return path;
    isCopying = true;
    try {
      return copies.get(whole) ?? copies.set(whole, place.admit(whole)).get(whole);
    } finally {
      isCopying = false;
    }
  };
  for (const [name, places] of Object.entries(CHANGED))
    for (const [holder, key] of [
      [fs, name],
      [fs, `${name}Sync`],
      [fs.promises, name],
    ] as const) {
      const functions = holder as unknown as Record<
        string,
        ((...args: unknown[]) => unknown) | undefined
      >;
      const real = functions[key];
      const onlyReads = ([, flags = 'r']: unknown[]): boolean =>
        name === 'open' &&
        (typeof flags === 'function' || flags === 0 || flags === 'r' || flags === 'rs');
      if (real)
        functions[key] = (...args) =>
          real(
            ...args.map((arg, k) => (places.includes(k) && !onlyReads(args) ? aside(arg) : arg)),
          );
    }
  syncBuiltinESMExports();
}
