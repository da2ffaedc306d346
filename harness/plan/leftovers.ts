// What the user must hear about each file once its kernels are chosen: what is not timed, and why.
import { basename } from 'node:path';
import { findKernels, type PassedOver, signatureOf } from '../../strategies/loaders/find.js';
import { iterates, parallelismIn } from '../../strategies/loaders/traits.js';
import { flagsToRun } from '../../strategies/programs/advice.js';
import { uniqueBy } from '../../system/lists.js';
import { Fault } from '../process/strategy-process.js';
import { withoutSecrets } from '../results/privacy.js';
import { whyNoKernel, withAdvice } from './advice.js';
import type { Variant } from './cases.js';
import { failedFile } from './files.js';
import { withOwnNames } from './names.js';
import type { PlannedStrategy } from './planned-strategy.js';
import type { Signature } from '../../strategies/loaders/survey.js';
import type { Choice, Probe } from './choosing.js';
import type { WantedFile } from '../settings/strategies.js';
import type { Contents } from './contents.js';

export interface Chosen {
  readonly variants: readonly Variant[];
  /** The functions that have no row, by their files. */
  readonly passedOver: ReadonlyMap<string, readonly PassedOver[]>;
  /** On kernels that are not timed. One sentence each. */
  readonly remarks: readonly string[];
}

const signaturesOf = (variants: readonly Variant[]): Signature[] =>
  variants.flatMap(({ strategy: { source } }) =>
    source.kind === 'function' ? [source.call.signature] : [],
  );

/** All that has no row. What a kernel with a row calls is not missed. */
function passedOverIn(
  { passedOver, inner, survey }: Contents,
  rows: readonly Signature[],
  dropped: readonly PassedOver[],
): PassedOver[] {
  const parts = inner
    .map(signatureOf)
    .filter(({ name }) => ![...rows, ...dropped].some((one) => one.name === name))
    .map((one) => ({
      name: one.name,
      reason: 'it is part of another function',
      isMissed: iterates(one, survey.functions),
    }));
  return [...dropped, ...passedOver, ...parts].map((one) => {
    const caller = rows.find(({ uses }) => uses.includes(one.name));
    return caller ? { name: one.name, reason: `it is part of ${caller.name}` } : one;
  });
}

/** Set if the file works in parallel, and none of its kernels that will be timed does. */
function partOf(
  { file, isFound }: WantedFile,
  { survey }: Contents,
  timed: readonly Signature[],
): PlannedStrategy['partOf'] {
  // A function that the user named is no part of another kernel that merely stands beside it.
  const beside = isFound
    ? []
    : findKernels(survey, [])
        .kernels.map(signatureOf)
        .filter(({ uses }) => !uses.includes(timed[0]?.name));
  const parallelism = parallelismIn(survey.code);
  if (!parallelism || [...timed, ...beside].some(({ neededCode }) => parallelismIn(neededCode)))
    return undefined;
  return { parallelism, flags: withoutSecrets(flagsToRun(file, survey.code)) };
}

/** The row of a file in which no function turned out to be a kernel. */
async function rowWithoutKernel(
  first: PlannedStrategy,
  rest: readonly PassedOver[],
  others: readonly Variant[],
): Promise<PlannedStrategy> {
  const { name, wanted, found, place, copy, earlierVersionOf, commit } = first;
  const fault = new Fault('failed', await whyNoKernel(wanted!.file, found!.contents.survey, rest));
  const failed = { ...failedFile(wanted!, first, fault), place, earlierVersionOf, commit };
  return wanted!.name || copy
    ? { ...failed, name }
    : withOwnNames(
        [failed],
        others.map(({ strategy }) => strategy.name),
      )[0];
}

export async function withLeftovers(
  strategies: readonly PlannedStrategy[],
  { kept, dropped }: Choice,
  probe: Probe,
): Promise<Chosen> {
  const variants = [...kept];
  const passedOver = new Map<string, PassedOver[]>();
  const remarks: string[] = [];
  const marked = new Map<PlannedStrategy, PlannedStrategy>();
  for (const first of uniqueBy(strategies, ({ found }) => found?.contents)) {
    if (!first.found) continue;
    const [{ contents }, { file }] = [first.found, first.wanted!];
    const own = kept.filter(({ strategy }) => strategy.found?.contents === contents);
    const rest = passedOverIn(
      contents,
      signaturesOf(own),
      dropped.filter(({ from }) => from.found!.contents === contents),
    );
    passedOver.set(file, rest);
    if (own.length === 0)
      variants.push(...(await probe([await rowWithoutKernel(first, rest, variants)])));
    const missed =
      own.length === 0 || first.earlierVersionOf ? [] : rest.filter(({ isMissed }) => isMissed);
    remarks.push(
      ...missed.map(
        (one) =>
          `In ${first.place ?? basename(file)}, ${one.name} is not timed, as ${withAdvice(one, file)}.`,
      ),
    );
    const part = partOf(
      first.wanted!,
      contents,
      signaturesOf(own.filter(({ refusal }) => !refusal)),
    );
    for (const { strategy } of own) marked.set(strategy, { ...strategy, partOf: part });
  }
  return {
    variants: variants.map((one) => ({
      ...one,
      strategy: marked.get(one.strategy) ?? one.strategy,
    })),
    passedOver,
    remarks,
  };
}
