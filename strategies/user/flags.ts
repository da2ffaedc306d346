import { parse } from 'shell-quote';
import { InputError } from '../system/errors.js';

/** Splits compiler flags as a shell would, but runs and expands nothing. */
export function splitFlags(cflags: string): string[] {
  return parse(cflags, (name) => `$${name}`).map((word) => {
    if (typeof word === 'string') return word;
    throw new InputError(
      `--cflags ${JSON.stringify(cflags)} is not given to a shell: give plain flags, without its operators.`,
    );
  });
}
