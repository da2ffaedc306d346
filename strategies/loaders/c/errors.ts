// What the compiler says of our generated call means nothing to the user, and is put in their terms.
import { messageOf } from '../../../system/errors.js';
import type { Call } from '../call.js';
import { OUR_CALL } from './driver.js';

export function inTheirTerms(error: unknown, call: Call): Error {
  const said = messageOf(error);
  const [, own] = new RegExp(`^${OUR_CALL}:.*?error: (.*)`, 'm').exec(said) ?? [];
  const isTheirs = new RegExp(`^(?!${OUR_CALL}).*:\\d+: (fatal )?error`, 'm').test(said);
  const lacking = [...said.matchAll(/undefined (?:reference to|symbol:) [`']?([^'\n(]+)/g)].map(
    ([, name]) => name,
  );
  if (lacking.length > 0)
    return new Error(
      `it calls ${[...new Set(lacking)].slice(0, 3).join(', ')}, which no file beside it defines: add the file or the library with --cflags`,
    );
  if (!own || isTheirs) return new Error(said.split(new RegExp(`\\n.*${OUR_CALL}`))[0]);
  const problem = own.replace(/\bmb_(?:array\d+)?/g, (name) => (name === 'mb_' ? '' : 'counts'));
  return new Error(
    call.expression
      ? `the compiler refuses your expression: ${problem}`
      : `we could not write a call that its types allow`,
  );
}
