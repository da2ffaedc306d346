// From the strategies that a study names to their facts.
import type { Facts } from '../../strategies/contract.js';
import { loadBuiltIn } from '../../strategies/built-in.js';
import { type Tools } from '../../strategies/index.js';
import type { BuiltIn } from '../../strategies/load.js';
import { usableCores } from '../../system/cores.js';
import { InputError, messageOf } from '../../system/errors.js';
import { inParallel, uniqueBy } from '../../system/lists.js';
import { loaderOf } from '../../strategies/loaders/index.js';
import { Fault } from '../process/strategy-process.js';
import type { Identity } from '../results/schema.js';
import type { Study, Value } from '../settings/catalogue.js';
import { BUILD, ENV, ownSetup } from '../results/own-dimensions.js';
import type { Surroundings } from './copy.js';
import { describeFile } from './files.js';
import { toolsOf, type WantedFile } from '../settings/strategies.js';
import { listOf, textOf } from '../settings/values.js';
import type { Context } from '../process/context.js';
import type { PlannedStrategy } from './planned-strategy.js';
import { findStrategy, withOwnNames, withPlaces } from './names.js';
import { checkParams, sweptNames } from './params.js';
import { newScratch } from '../../system/scratch.js';
import type { WantedRow } from '../settings/rows.js';
import { describeProgram } from './programs.js';

async function describeBuiltIn(source: BuiltIn, tools: Tools): Promise<PlannedStrategy> {
  const strategy = await loadBuiltIn(source.name, tools);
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

/** With what each language chooses for all of its files, such as one interpreter. */
async function settledTools(rows: readonly WantedRow[], given: Tools): Promise<Tools> {
  const files = [
    ...new Set(rows.flatMap(({ wanted }) => (wanted.kind === 'file' ? [wanted.file] : []))),
  ];
  const loaders = await Promise.all(files.map(loaderOf));
  return [...new Set(loaders)].reduce(
    (tools, loader) =>
      loader.settle?.(
        files.filter((_, k) => loaders[k] === loader),
        tools,
      ) ?? tools,
    given,
  );
}

/** A file may load only with the --build or the --env of its cases, which can say where its imports lie. */
export async function describeAsRun(
  wanted: WantedFile,
  study: Study,
  context: Context,
  adapt = (setup: Surroundings): Surroundings => setup,
): Promise<PlannedStrategy[]> {
  const [builds = [], [env] = []] = [BUILD.askedIn(study), ENV.askedIn(study)];
  // What a file declares may depend on its flags, such as -fopenmp.
  const withOpenMp = builds.find((text) => text.includes('openmp'));
  const describe = async (fields: Pick<Identity, 'build' | 'env'>): Promise<PlannedStrategy[]> => {
    const own = ownSetup(fields);
    const setup = adapt({ tools: { ...context.tools, build: own.build }, env: own.env });
    const found = await describeFile(wanted, { ...context, ...setup }, study);
    return found.map((strategy) => ({ ...strategy, tools: context.tools }));
  };
  const first = await describe({ build: withOpenMp, env });
  const mayHelp = first[0].fault && !withOpenMp && builds.length > 0;
  return mayHelp ? describe({ build: builds[0], env }) : first;
}

async function describeRow(
  { wanted, buildsOn, own }: WantedRow,
  shared: Study,
  context: Context,
): Promise<PlannedStrategy[]> {
  if (wanted.kind === 'built-in') return [await describeBuiltIn(wanted, context.tools)];
  const study = { ...shared, ...own };
  const { python, cflags } = toolsOf(study, context.tools.kernel!);
  const tools = { ...context.tools, python, ...(own?.cflags !== undefined && { cflags }) };
  const found =
    wanted.kind === 'program'
      ? [describeProgram(wanted, tools, sweptNames(study), own?.build !== undefined)]
      : await describeAsRun(wanted, study, { ...context, tools });
  if (own?.param) checkParams(found, { param: own.param }, sweptNames(shared));
  return found.map((one) => ({ ...one, own, buildsOn: buildsOn ?? one.buildsOn }));
}

export async function describeStrategies(
  rows: readonly WantedRow[],
  study: Study,
  given: Context,
): Promise<PlannedStrategy[]> {
  const scratch = rows.some(({ wanted }) => wanted.kind !== 'built-in') ? newScratch() : undefined;
  const context = { ...given, tools: { ...(await settledTools(rows, given.tools)), scratch } };
  const described: PlannedStrategy[][] = [];
  await inParallel([...rows.entries()], usableCores(), async ([k, row]) => {
    described[k] = await describeRow(row, study, context);
  });
  // A function may have been named both by itself and with the rest of its file.
  const keyOf = ({ source, wanted, givenName, own }: PlannedStrategy): string =>
    JSON.stringify([source, wanted?.name, givenName, own]);
  const strategies = withOwnNames(withPlaces(uniqueBy(described.flat(), keyOf)));
  checkParams(strategies, study);
  for (const { buildsOn } of rows)
    if (buildsOn !== undefined) findStrategy('builds-on', buildsOn, strategies);
  const marked = (flag: string, value?: Value): PlannedStrategy[] =>
    (value === undefined ? [] : listOf(flag, value)).map((text) => {
      const strategy = findStrategy(flag, text, strategies);
      if (strategy.source.kind !== 'built-in' || strategy[flag as keyof Facts]) return strategy;
      throw new InputError(
        `--${flag} is for your own strategies, and ${strategy.name} is built in.`,
      );
    });
  const [approximate, threaded] = [
    marked('approximate', study.approximate),
    marked('threaded', study.threaded),
  ];
  const unchecked = marked('unchecked', study.unchecked);
  const reference =
    study.reference === undefined
      ? undefined
      : findStrategy('reference', textOf(study.reference), strategies);
  const checkingOf = (one: PlannedStrategy): PlannedStrategy['checking'] =>
    one === reference
      ? 'is-reference'
      : unchecked.includes(one)
        ? 'unchecked'
        : reference && 'by-reference';
  return strategies.map((one) => ({
    ...one,
    approximate: one.approximate || approximate.includes(one),
    threaded: one.threaded || threaded.includes(one),
    checking: checkingOf(one),
    ...(one.source.kind === 'program' &&
      checkingOf(one) === 'unchecked' && {
        source: { ...one.source, command: { ...one.source.command, mayDrawNothing: true } },
      }),
  }));
}
