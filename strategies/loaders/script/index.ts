// A user's JavaScript or TypeScript module.
import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Compute, Strategy } from '../../contract.js';
import { factsOf } from '../facts.js';
import { guessesFor } from './hooks.js';

interface Exports {
  readonly default?: unknown;
  readonly declares?: string;
}

function checkFacts({ name, description, precisions }: Strategy): void {
  if (typeof name !== 'string' || name.trim() === '') throw new Error('its name must be some text');
  if (typeof description !== 'string') throw new Error('its description must be some text');
  const known = (list: unknown): boolean =>
    Array.isArray(list) && list.length > 0 && list.every((p) => p === 'f32' || p === 'f64');
  if (precisions !== undefined && !known(precisions)) {
    throw new Error(`its precisions must be a list of 'f32' or 'f64'`);
  }
}

let hooked = false;

export async function load(file: string): Promise<Strategy> {
  if (!hooked) register('./hooks.js', import.meta.url);
  hooked = true;
  let exports = (await import(pathToFileURL(file).href)) as Exports;
  // CommonJS that was compiled from a module keeps its exports one level down.
  if ((exports.default as Exports | undefined)?.default) exports = exports.default as Exports;

  const facts = factsOf(file, exports.declares);
  if (typeof exports.default === 'function') {
    return { ...facts, open: () => ({ compute: exports.default as Compute }) };
  }
  const own = exports.default as Strategy | undefined;
  if (typeof own?.open !== 'function') {
    throw new Error(
      'its default export must be a function (grid, counts), or a strategy with open()',
    );
  }
  const strategy = {
    ...facts,
    ...own,
    open: own.open.bind(own),
    unavailable: own.unavailable?.bind(own),
  };
  checkFacts(strategy);
  return strategy;
}

export function importsIn(text: string): string[] {
  return [...text.matchAll(/(?:from|import|require)\s*\(?\s*['"](\.[^'"\0]+)['"]/g)].flatMap(
    ([, name]) => [name, ...guessesFor(name)],
  );
}
