// The strategies of a run, each with its facts and a name of its own.
import { readFileSync } from 'node:fs';
import { basename, relative, sep } from 'node:path';
import type { Facts } from '../../strategies/contract.js';
import { BUILT_IN, loadBuiltIn, type Tools } from '../../strategies/index.js';
import type { Source } from '../../strategies/load.js';
import { usableCores } from '../../strategies/system/cores.js';
import { InputError, messageOf } from '../../strategies/system/errors.js';
import { decodeText } from '../../strategies/system/text.js';
import { factsOf } from '../../strategies/user/facts.js';
import { Fault } from '../child/session.js';
import { withoutSecrets } from '../results/privacy.js';
import type { StrategyRecord } from '../results/schema.js';
import type { Study, Value } from '../settings/catalogue.js';
import { pathOf } from '../settings/strategies.js';
import { listOf } from '../settings/values.js';
import { type Context, withStrategy } from './context.js';

const LONGEST_SOURCE = 20_000;

export interface Entrant extends Facts {
  readonly source: Source;
  readonly usualThreads: number;
  /** Set if it could not even be loaded. Each of its cases then ends this way. */
  readonly fault?: Fault;
}

async function describeBuiltIn(source: { builtIn: string }, tools: Tools): Promise<Entrant> {
  const strategy = await loadBuiltIn(source.builtIn, tools);
  const entrant = {
    ...(JSON.parse(JSON.stringify(strategy)) as Facts),
    source,
    usualThreads: usableCores(),
  };
  try {
    return { ...entrant, usualThreads: (await strategy.usualThreads?.()) ?? entrant.usualThreads };
  } catch (error) {
    return { ...entrant, fault: new Fault('failed', messageOf(error)) };
  }
}

/** A user's code never runs in the harness's process, not even to say its name. */
async function describeFile(source: { file: string }, context: Context): Promise<Entrant> {
  const own = { source, usualThreads: usableCores(), sources: [source.file] };
  try {
    return {
      ...(await withStrategy(source, undefined, context, (session, limits) =>
        session.ask(limits.setUp, 'facts'),
      )),
      ...own,
    };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { ...factsOf(source.file), ...own, fault: error };
  }
}

/** Where names clash, files are told apart by their endings, and then by their folders. */
function withOwnNames(entrants: readonly Entrant[]): Entrant[] {
  const spellings = entrants.map(({ name, source }) => {
    if ('builtIn' in source) return [name];
    const parts = source.file.split(sep);
    return [name, ...parts.map((_, k) => parts.slice(-1 - k).join('/'))];
  });
  return entrants.map((entrant, k) => {
    const isFree = (name: string): boolean =>
      !BUILT_IN.has(name) && !spellings.some((others, o) => o !== k && others.includes(name));
    return 'builtIn' in entrant.source
      ? entrant
      : { ...entrant, name: withoutSecrets(spellings[k].find(isFree) ?? entrant.source.file) };
  });
}

/** By its name in the reports, or by its file. */
export function findEntrant(flag: string, text: string, entrants: readonly Entrant[]): Entrant {
  const isFile = ({ source }: Entrant): boolean =>
    'file' in source &&
    (relative(source.file, pathOf(text)) === '' || basename(source.file) === text);
  const found = entrants.find(({ name }) => name === text) ?? entrants.find(isFile);
  if (found) return found;
  throw new InputError(
    `--${flag} ${JSON.stringify(text)} is not in this run: give one of ${entrants.map(({ name }) => name).join(', ')}.`,
  );
}

export async function describeEntrants(
  sources: readonly Source[],
  study: Study,
  context: Context,
): Promise<Entrant[]> {
  const described: Entrant[] = [];
  for (const source of sources) {
    described.push(
      await ('builtIn' in source
        ? describeBuiltIn(source, context.tools)
        : describeFile(source, context)),
    );
  }
  const entrants = withOwnNames(described);
  const marked = (flag: string, value?: Value): Entrant[] =>
    (value === undefined ? [] : listOf(flag, value)).map((text) => {
      const entrant = findEntrant(flag, text, entrants);
      if ('file' in entrant.source || entrant[flag as keyof Facts]) return entrant;
      throw new InputError(
        `--${flag} is for your own strategies, and ${entrant.name} is built in.`,
      );
    });
  const [approximate, threaded] = [
    marked('approximate', study.approximate),
    marked('threaded', study.threaded),
  ];
  return entrants.map((e) => ({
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

export function recordOf(entrant: Entrant): StrategyRecord {
  return {
    name: entrant.name,
    description: withoutSecrets(entrant.description),
    builtIn: 'builtIn' in entrant.source,
    buildsOn: typeof entrant.buildsOn === 'string' ? entrant.buildsOn : undefined,
    threaded: !!entrant.threaded,
    approximate: !!entrant.approximate,
    skipsPixels: !!entrant.skipsPixels,
    offCpu: !!entrant.offCpu,
    sources: (entrant.sources ?? []).flatMap(sourceText),
  };
}
