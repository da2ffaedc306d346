// What the results keep of each strategy.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { decodeText } from '../../system/text.js';
import { withoutSecrets } from '../results/privacy.js';
import type { StrategyRecord } from '../results/schema.js';
import type { PlannedStrategy } from './planned-strategy.js';
import { isNotebook } from '../../strategies/loaders/notebook.js';
import { readSource } from '../../strategies/loaders/text.js';
import type { Source } from '../../strategies/load.js';

const LONGEST_SOURCE = 20_000;

function sourceText(path: string): StrategyRecord['sources'] {
  const text = isNotebook(path)
    ? readSource(path)
    : decodeText(readFileSync(path).subarray(0, LONGEST_SOURCE + 1));
  if (text.includes('\0')) return []; // a compiled program
  const shown = text.length > LONGEST_SOURCE ? `${text.slice(0, LONGEST_SOURCE)}\n…` : text;
  return [{ file: basename(path), text: withoutSecrets(shown) }];
}

/** The edits of TypeScript are made on its JavaScript, and so say nothing of its own lines. */
function unusedLinesOf(source: Source): StrategyRecord['unusedLines'] {
  if (source.kind !== 'function' || /ts$/i.test(source.file)) return undefined;
  const text = readSource(source.file);
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
  const isBlank = (start: number, end: number): boolean => !text.slice(start, end).trim();
  return source.call.signature.edits.flatMap(([start, end, instead]): [number, number][] => {
    const [before, after] = [
      text.lastIndexOf('\n', start - 1) + 1,
      (text + '\n').indexOf('\n', end),
    ];
    const whole =
      instead === 'True' ? [0, 0] : [Number(!isBlank(before, start)), Number(!isBlank(end, after))];
    const [first, last] = [lineAt(start) + whole[0], lineAt(end) - whole[1]];
    return first <= last && !instead.includes('import') ? [[first, last]] : [];
  });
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
    commit: strategy.commit && {
      ...strategy.commit,
      subject: withoutSecrets(strategy.commit.subject),
    },
    unusedLines: unusedLinesOf(source),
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
