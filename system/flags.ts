import { parse, quote } from 'shell-quote';
import { InputError } from './errors.js';

/** Splits compiler flags as a shell would, but runs and expands nothing. */
export function splitFlags(cflags: string): string[] {
  return parse(cflags, (name) => `$${name}`).map((word) => {
    if (typeof word === 'string') return word;
    throw new InputError(
      `--cflags ${JSON.stringify(cflags)} is not given to a shell: give plain flags, without its operators.`,
    );
  });
}

/** The flags, with each path in them changed: those after -I and -L, and the names of files. */
export function withPathsInFlags(cflags: string, change: (path: string) => string): string {
  const words = splitFlags(cflags).map((word, k, all) =>
    /^-(I|L|isystem|iquote)$/.test(all[k - 1] ?? '')
      ? change(word)
      : word.replace(
          /^(-[IL]|(?=[^-].*\.\w+$))(.+)/,
          (_, start: string, path: string) => start + change(path),
        ),
  );
  return quote(words);
}
