import { basename, parse } from 'node:path';
import type { Facts, Precision, Strategy } from '../contract.js';
import { type Call, shapeOf, spellingOf, takes } from './call.js';
import type { UserFile } from './loader.js';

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
export function unavailableFile({ file, call }: UserFile, reason: string): Strategy {
  return {
    ...(call ? factsOfCall(file, call) : factsOf(file)),
    unavailable: () => reason,
    open: () => Promise.reject(new Error(reason)),
  };
}

/** The facts of a function that was not written for mandelbench. */
export function factsOfCall(file: string, call: Call): Facts {
  const hasPrecisions =
    takes(call, 'precision') || (shapeOf(call) === 'points' && /\.py$/i.test(file));
  return {
    name: call.signature.name,
    description: `${spellingOf(call)} in ${basename(file)}.`,
    precisions: hasPrecisions ? ['f64', 'f32'] : undefined,
    threaded: call.signature.isThreaded || takes(call, 'threads'),
    workersAre: call.signature.startsProcesses ? 'processes' : undefined,
    sources: [file],
  };
}
