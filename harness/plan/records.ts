// What the results keep of each strategy.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { decodeText } from '../../system/text.js';
import { withoutSecrets } from '../results/privacy.js';
import type { StrategyRecord } from '../results/schema.js';
import type { PlannedStrategy } from './planned-strategy.js';
import { isNotebook } from '../../strategies/loaders/notebook.js';
import { readSource } from '../../strategies/loaders/text.js';

const LONGEST_SOURCE = 20_000;

function sourceText(path: string): StrategyRecord['sources'] {
  const text = isNotebook(path)
    ? readSource(path)
    : decodeText(readFileSync(path).subarray(0, LONGEST_SOURCE + 1));
  if (text.includes('\0')) return []; // a compiled program
  const shown = text.length > LONGEST_SOURCE ? `${text.slice(0, LONGEST_SOURCE)}\n…` : text;
  return [{ file: basename(path), text: withoutSecrets(shown) }];
}

export function recordOf(strategy: PlannedStrategy): StrategyRecord {
  const { source, wanted, place, partOf } = strategy;
  const { signature } = (source.kind === 'function' && source.call) || {};
  const limit = source.kind === 'function' ? source.limit : undefined;
  return {
    name: strategy.name,
    description: withoutSecrets(strategy.description),
    builtIn: strategy.source.kind === 'built-in',
    buildsOn: typeof strategy.buildsOn === 'string' ? strategy.buildsOn : undefined,
    earlierVersionOf: strategy.earlierVersionOf,
    threaded: !!strategy.threaded,
    approximate: !!strategy.approximate,
    skipsPixels: !!strategy.skipsPixels,
    offCpu: !!strategy.offCpu,
    isProgram: !!strategy.isProgram,
    language: strategy.language,
    file: wanted && withoutSecrets(place ?? basename(wanted.file)),
    partOf,
    compilesEachCall: signature?.compilesEachCall || undefined,
    setLimit: limit ? { name: signature!.looseLimit!.name, value: limit } : undefined,
    sources: (strategy.sources ?? [])
      .filter((path) => !(strategy.fault && isNotebook(path)))
      .flatMap(sourceText),
  };
}
