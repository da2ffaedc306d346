// Which of the functions that we chose are kernels, and how each is called. The probes decide both.
import { basename } from 'node:path';
import { findKernels, type PassedOver, signatureOf } from '../../strategies/loaders/find.js';
import { iterates, parallelismIn } from '../../strategies/loaders/traits.js';
import { flagsToRun } from '../../strategies/programs/advice.js';
import { groupsOf } from '../../system/lists.js';
import { Fault } from '../process/strategy-process.js';
import { withoutSecrets } from '../results/privacy.js';
import { whyNoKernel, withAdvice } from './advice.js';
import type { Variant } from './cases.js';
import { failedFile } from './files.js';
import { withOwnNames } from './names.js';
import type { PlannedStrategy } from './planned-strategy.js';
import type { Signature } from '../../strategies/loaders/survey.js';

/** Gives the variants of some strategies, each with its model or its refusal. */
export type Probe = (strategies: readonly PlannedStrategy[]) => Promise<Variant[]>;

export interface Chosen {
  readonly variants: readonly Variant[];
  /** The functions that have no row, by their files. */
  readonly passedOver: ReadonlyMap<string, readonly PassedOver[]>;
  /** On kernels that are not timed. One sentence each. */
  readonly remarks: readonly string[];
}

const isRefused = (own: readonly Variant[]): boolean => own.every(({ refusal }) => refusal);
const isUnchecked = ({ refusal }: Variant): boolean =>
  refusal instanceof Fault || refusal?.outcome.status === 'skipped';
const showsTheSet = ({ refusal }: Variant): boolean =>
  !(refusal instanceof Fault) && !refusal?.isUnlikeTheSet;

/** The variants of the first call that is right, or else those of the likeliest. */
async function bestCall(likeliest: Variant[], probe: Probe): Promise<Variant[]> {
  const [{ strategy, refusal }] = likeliest;
  const hasHung = refusal instanceof Fault && refusal.status === 'timed-out';
  let nearest = likeliest;
  for (const { source, description, precisions, sweeps, threaded } of isRefused(likeliest) &&
  !hasHung
    ? (strategy.found?.others ?? [])
    : []) {
    const own = await probe([
      {
        ...strategy,
        source,
        description,
        precisions,
        sweeps,
        threaded: strategy.threaded || threaded,
      },
    ]);
    if (!isRefused(own)) return own;
    if (
      source.kind === 'function' &&
      source.call.expression &&
      own.some(showsTheSet) &&
      !nearest.some(showsTheSet)
    )
      nearest = own;
  }
  return nearest;
}

/** Why a function that may have been a kernel is none. Nothing, if it keeps its row. */
function whyDropped(own: readonly Variant[]): PassedOver | undefined {
  const [{ strategy, refusal }] = own;
  const { otherwise, isGuessed } = strategy.found ?? {};
  if (!otherwise || !isRefused(own) || (!isGuessed && own.some(showsTheSet))) return undefined;
  return isGuessed
    ? otherwise
    : { ...otherwise, reason: `${otherwise.reason}: ${refusal!.message.split(/\. |; /)[0]}` };
}

interface Settled {
  readonly kept: Variant[];
  readonly dropped: (PassedOver & { readonly from: PlannedStrategy })[];
}

async function settle(
  strategies: readonly PlannedStrategy[],
  probe: Probe,
  taken: string[],
  seen: Set<string>,
): Promise<Settled> {
  const all: Settled = { kept: [], dropped: [] };
  for (const likeliest of groupsOf(await probe(strategies), ({ strategy }) => strategy)) {
    const own = await bestCall(likeliest, probe);
    const [{ strategy }] = own;
    const why = whyDropped(own);
    if (why) all.dropped.push({ ...why, from: strategy });
    else all.kept.push(...own);
    const isNew = (one: PlannedStrategy): boolean =>
      !seen.has(keyOf(one)) && !!seen.add(keyOf(one));
    const inner = (why || own.every(isUnchecked) ? (strategy.found?.inner ?? []) : [])
      .filter(isNew)
      .map((one) => ({
        ...one,
        own: strategy.own,
        tools: strategy.tools,
        place: strategy.place,
        wanted: {
          ...one.wanted!,
          name:
            why && strategy.found!.contents.kernels.length === 1
              ? strategy.wanted!.name
              : undefined,
        },
      }));
    if (inner.length === 0) continue;
    const named = withOwnNames(
      inner,
      taken.filter((name) => !why || name !== strategy.name),
    );
    taken.push(...named.map(({ name }) => name));
    const { kept, dropped } = await settle(named, probe, taken, seen);
    all.kept.push(...kept);
    all.dropped.push(...dropped);
  }
  return all;
}

const keyOf = ({ wanted, own }: PlannedStrategy): string =>
  JSON.stringify([wanted?.file, wanted?.function, own]);

const signaturesOf = (variants: readonly Variant[]): Signature[] =>
  variants.flatMap(({ strategy: { source } }) =>
    source.kind === 'function' ? [source.call.signature] : [],
  );

/** All that has no row. What a kernel with a row calls is not missed. */
function passedOverIn(
  { found }: PlannedStrategy,
  own: readonly Variant[],
  dropped: readonly PassedOver[],
): PassedOver[] {
  const { passedOver, inner, survey } = found!.contents;
  const timed = signaturesOf(own);
  const hasOutcome = (name: string): boolean =>
    [...timed, ...dropped].some((one) => one.name === name);
  const parts = inner.map(signatureOf).filter(({ name }) => !hasOutcome(name));
  return [
    ...dropped,
    ...passedOver,
    ...parts.map((one) => ({
      name: one.name,
      reason: 'it is part of another function',
      isMissed: iterates(one, survey.functions),
    })),
  ].map((one) => {
    const caller = timed.find(({ uses }) => uses.includes(one.name));
    return caller ? { name: one.name, reason: `it is part of ${caller.name}` } : one;
  });
}

/** Set if the file works in parallel, and none of its kernels that will be timed does. */
function partOf(
  { found, wanted }: PlannedStrategy,
  own: readonly Variant[],
): PlannedStrategy['partOf'] {
  const { survey, passedOver } = found!.contents;
  const parallelism = parallelismIn(survey.code);
  const timed = signaturesOf(own.filter(({ refusal }) => !refusal));
  // A user who names one function of several has chosen the part.
  const hasRival =
    passedOver.length === 0 &&
    findKernels(survey, []).kernels.some(
      (one) =>
        parallelismIn(signatureOf(one).neededCode) &&
        !signatureOf(one).uses.includes(timed[0]?.name),
    );
  const isWhole = hasRival || timed.some(({ neededCode }) => parallelismIn(neededCode));
  return parallelism && !isWhole
    ? { parallelism, flags: withoutSecrets(flagsToRun(wanted!.file, survey.code)) }
    : undefined;
}

export async function chosenVariants(
  strategies: readonly PlannedStrategy[],
  probe: Probe,
): Promise<Chosen> {
  const taken = strategies.map(({ name }) => name);
  const { kept, dropped } = await settle(strategies, probe, taken, new Set(strategies.map(keyOf)));
  let variants = kept;
  const [passedOver, remarks]: [Map<string, PassedOver[]>, string[]] = [
    new Map<string, PassedOver[]>(),
    [],
  ];
  for (const [first] of groupsOf(
    strategies.filter(({ found }) => found),
    ({ found }) => found!.contents,
  )) {
    const isOwn = (one: PlannedStrategy): boolean => one.found?.contents === first.found!.contents;
    const own = variants.filter(({ strategy }) => isOwn(strategy));
    const { file } = first.wanted!;
    const rest = passedOverIn(
      first,
      own,
      dropped.filter(({ from }) => isOwn(from)),
    );
    passedOver.set(file, rest);
    if (own.length === 0) {
      const fault = new Fault(
        'failed',
        await whyNoKernel(file, first.found!.contents.survey, rest),
      );
      const { name, place, earlierVersionOf, commit } = first;
      const failed = {
        ...failedFile(first.wanted!, first, fault),
        place,
        earlierVersionOf,
        commit,
      };
      const [named] =
        first.wanted!.name || first.copy
          ? [{ ...failed, name }]
          : withOwnNames(
              [failed],
              variants.map(({ strategy }) => strategy.name),
            );
      variants = [...variants, ...(await probe([named]))];
    } else if (!first.earlierVersionOf)
      for (const one of rest.filter(({ isMissed }) => isMissed))
        remarks.push(
          `In ${first.place ?? basename(file)}, ${one.name} is not timed, as ${withAdvice(one, file)}.`,
        );
    const part = partOf(first, own);
    const marked = new Map(own.map(({ strategy }) => [strategy, { ...strategy, partOf: part }]));
    variants = variants.map((variant) => ({
      ...variant,
      strategy: marked.get(variant.strategy) ?? variant.strategy,
    }));
  }
  return { variants, passedOver, remarks };
}
