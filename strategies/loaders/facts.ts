import { basename, parse } from 'node:path';
import type { Facts, Precision, Strategy } from '../contract.js';

const WORDS = ['f64', 'f32', 'threaded', 'approximate'];

/** The facts of a user's file, with those that it declares in words: "f32 threaded". */
export function factsOf(file: string, declared = ''): Facts {
  const words = declared.split(/[\s,]+/).filter(Boolean);
  const unknown = words.find((word) => !WORDS.includes(word));
  if (unknown) throw new Error(`it declares "${unknown}", which is none of ${WORDS.join(', ')}`);
  const precisions = words.filter((word): word is Precision => word === 'f64' || word === 'f32');
  return {
    name: parse(file).name,
    description: `The kernel in ${basename(file)}.`,
    precisions: precisions.length > 0 ? precisions : undefined,
    threaded: words.includes('threaded'),
    approximate: words.includes('approximate'),
    sources: [file],
  };
}

/** Stands in for a file whose compiler or interpreter is missing. */
export function unavailableFile(file: string, reason: string): Strategy {
  return {
    ...factsOf(file),
    unavailable: () => reason,
    open: () => Promise.reject(new Error(reason)),
  };
}
