// The strategies of a run, each with its facts and a name of its own.
import { readFileSync } from 'node:fs';
import { basename, relative, sep } from 'node:path';
import type { Facts } from '../../strategies/contract.js';
import { BUILT_IN, loadBuiltIn, type Tools } from '../../strategies/index.js';
import type { Source } from '../../strategies/load.js';
import { usableCores } from '../../system/cores.js';
import { InputError, messageOf } from '../../system/errors.js';
import { inParallel } from '../../system/lists.js';
import { decodeText } from '../../system/text.js';
import { factsOf } from '../../strategies/loaders/facts.js';
import { askOnce, Fault } from '../process/strategy-process.js';
import { withoutSecrets } from '../results/privacy.js';
import type { StrategyRecord } from '../results/schema.js';
import type { Study, Value } from '../settings/catalogue.js';
import { pathOf } from '../settings/strategies.js';
import { listOf } from '../settings/values.js';
import type { Context } from '../process/context.js';

const LONGEST_SOURCE = 20_000;

export interface PlannedStrategy extends Facts {
  readonly source: Source;
  readonly tools: Tools;
  readonly usualThreads: number;
  /** With --against, the name of the strategy that this is as git has it. */
  readonly earlierVersionOf?: string;
  /** Set if it could not even be loaded. Each of its cases then ends this way. */
  readonly fault?: Fault;
}

async function describeBuiltIn(
  source: { builtIn: string },
  tools: Tools,
): Promise<PlannedStrategy> {
  const strategy = await loadBuiltIn(source.builtIn, tools);
  const planned = {
    ...(JSON.parse(JSON.stringify(strategy)) as Facts),
    source,
    tools,
    usualThreads: usableCores(),
  };
  try {
    return { ...planned, usualThreads: (await strategy.usualThreads?.()) ?? planned.usualThreads };
  } catch (error) {
    return { ...planned, fault: new Fault('failed', messageOf(error)) };
  }
}

/** A user's code never runs in the harness's process, not even to say its name. */
export async function describeFile(
  source: { file: string },
  context: Context,
): Promise<PlannedStrategy> {
  const own = { source, tools: context.tools, usualThreads: usableCores(), sources: [source.file] };
  try {
    return { ...(await askOnce(source, context, 'facts')), ...own };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { ...factsOf(source.file), ...own, fault: error };
  }
}

/** Where names clash, files are told apart by their endings, and then by their folders. */
function withOwnNames(strategies: readonly PlannedStrategy[]): PlannedStrategy[] {
  const spellings = strategies.map(({ name, source }) => {
    if ('builtIn' in source) return [name];
    const parts = source.file.split(sep);
    return [name, ...parts.map((_, k) => parts.slice(-1 - k).join('/'))];
  });
  return strategies.map((strategy, k) => {
    const isFree = (name: string): boolean =>
      !BUILT_IN.has(name) && !spellings.some((others, o) => o !== k && others.includes(name));
    return 'builtIn' in strategy.source
      ? strategy
      : { ...strategy, name: withoutSecrets(spellings[k].find(isFree) ?? strategy.source.file) };
  });
}

/** By its name in the reports, or by its file. */
export function findStrategy(
  flag: string,
  text: string,
  strategies: readonly PlannedStrategy[],
): PlannedStrategy {
  const isFile = ({ source }: PlannedStrategy): boolean =>
    'file' in source &&
    (relative(source.file, pathOf(text)) === '' || basename(source.file) === text);
  const found = strategies.find(({ name }) => name === text) ?? strategies.find(isFile);
  if (found) return found;
  throw new InputError(
    `--${flag} ${JSON.stringify(text)} is not in this run: give one of ${strategies.map(({ name }) => name).join(', ')}.`,
  );
}

export async function describeStrategies(
  sources: readonly Source[],
  study: Study,
  context: Context,
): Promise<PlannedStrategy[]> {
  const described: PlannedStrategy[] = [];
  await inParallel([...sources.entries()], usableCores(), async ([k, source]) => {
    described[k] = await ('builtIn' in source
      ? describeBuiltIn(source, context.tools)
      : describeFile(source, context));
  });
  const strategies = withOwnNames(described);
  const marked = (flag: string, value?: Value): PlannedStrategy[] =>
    (value === undefined ? [] : listOf(flag, value)).map((text) => {
      const strategy = findStrategy(flag, text, strategies);
      if ('file' in strategy.source || strategy[flag as keyof Facts]) return strategy;
      throw new InputError(
        `--${flag} is for your own strategies, and ${strategy.name} is built in.`,
      );
    });
  const [approximate, threaded] = [
    marked('approximate', study.approximate),
    marked('threaded', study.threaded),
  ];
  return strategies.map((e) => ({
    ...e,
    approximate: e.approximate || approximate.includes(e),
    threaded: e.threaded || threaded.includes(e),
  }));
}

function sourceText(path: string): StrategyRecord['sources'] {
  const text = decodeText(readFileSync(path).subarray(0, LONGEST_SOURCE + 1));
  if (text.includes('\0')) return []; // a compiled program
  const shown = text.length > LONGEST_SOURCE ? `${text.slice(0, LONGEST_SOURCE)}\n…` : text;
  return [{ file: basename(path), text: withoutSecrets(shown) }];
}

export function recordOf(strategy: PlannedStrategy): StrategyRecord {
  return {
    name: strategy.name,
    description: withoutSecrets(strategy.description),
    builtIn: 'builtIn' in strategy.source,
    buildsOn: typeof strategy.buildsOn === 'string' ? strategy.buildsOn : undefined,
    earlierVersionOf: strategy.earlierVersionOf,
    threaded: !!strategy.threaded,
    approximate: !!strategy.approximate,
    skipsPixels: !!strategy.skipsPixels,
    offCpu: !!strategy.offCpu,
    sources: (strategy.sources ?? []).flatMap(sourceText),
  };
}
