// Which of the functions that we chose are kernels, and how each is called. The probes decide both.
import { type PassedOver } from '../../strategies/loaders/find.js';
import { groupsOf } from '../../system/lists.js';
import { Fault } from '../process/strategy-process.js';
import { hasHung, type Variant } from './cases.js';
import { withOwnNames } from './names.js';
import type { PlannedStrategy } from './planned-strategy.js';

/** Gives the variants of some strategies, each with its model or its refusal. */
export type Probe = (strategies: readonly PlannedStrategy[]) => Promise<Variant[]>;

export interface Choice {
  readonly kept: Variant[];
  readonly dropped: (PassedOver & { readonly from: PlannedStrategy })[];
}

const isRefused = (own: readonly Variant[]): boolean => own.every(({ refusal }) => refusal);
const isUnchecked = ({ refusal }: Variant): boolean =>
  refusal instanceof Fault || refusal?.outcome.status === 'skipped';
const showsTheSet = (own: readonly Variant[]): boolean =>
  own.some(({ refusal }) => !(refusal instanceof Fault) && !refusal?.isUnlikeTheSet);

/**
 * The variants of the first call that is right, or else those of the likeliest. Another call of ours is never
 * called wrong. The calls of an expression are all the user's own, so there the one that shows the set counts.
 */
async function bestCall(likeliest: Variant[], probe: Probe): Promise<Variant[]> {
  const [{ strategy }] = likeliest;
  if (!isRefused(likeliest) || hasHung(likeliest[0])) return likeliest;
  let nearest = likeliest;
  for (const { source, description, precisions, sweeps, threaded } of strategy.found?.others ??
    []) {
    const facts = { description, precisions, sweeps, threaded: strategy.threaded || threaded };
    const own = await probe([{ ...strategy, ...facts, source }]);
    if (!isRefused(own)) return own;
    if (strategy.wanted!.expression && showsTheSet(own) && !showsTheSet(nearest)) nearest = own;
  }
  return nearest;
}

/** Why a function that may have been a kernel is none. Nothing, if it keeps its row. */
function whyDropped(own: readonly Variant[]): PassedOver | undefined {
  const [{ strategy, refusal }] = own;
  const { otherwise, isGuessed } = strategy.found ?? {};
  if (!otherwise || !isRefused(own)) return undefined;
  if (isGuessed) return otherwise;
  const [firstClause] = refusal!.message.split(/\. |; |\n/);
  return showsTheSet(own)
    ? undefined
    : { ...otherwise, reason: `${otherwise.reason}: ${firstClause}` };
}

/** The kernels that a strategy calls, with its own settings. If it has no row, its only kernel takes its name. */
function innerOf(
  { found, wanted, own, tools, place, approximate, checking }: PlannedStrategy,
  isDropped: boolean,
): PlannedStrategy[] {
  const name = isDropped && found?.contents.kernels.length === 1 ? wanted!.name : undefined;
  const shared = {
    own,
    tools,
    place,
    approximate,
    checking: checking === 'by-reference' ? checking : undefined,
  };
  return (found?.inner ?? []).map((one) => ({
    ...one,
    ...shared,
    wanted: { ...one.wanted!, name },
  }));
}

const keyOf = ({ wanted, own }: PlannedStrategy): string =>
  JSON.stringify([wanted?.file, wanted?.function, own]);

/** Where a function is no kernel, or cannot be checked, the kernels that it calls are tried in its place. */
export async function choose(
  strategies: readonly PlannedStrategy[],
  probe: Probe,
): Promise<Choice> {
  const choice: Choice = { kept: [], dropped: [] };
  const tried = [...strategies];
  const tryAll = async (some: readonly PlannedStrategy[]): Promise<void> => {
    for (const likeliest of groupsOf(await probe(some), ({ strategy }) => strategy)) {
      const own = await bestCall(likeliest, probe);
      const [[{ strategy }], why] = [own, whyDropped(own)];
      if (why) choice.dropped.push({ ...why, from: strategy });
      else choice.kept.push(...own);
      if (!why && !own.every(isUnchecked)) continue;

      const taken = tried.map(({ name }) => name).filter((name) => !why || name !== strategy.name);
      const untried = innerOf(strategy, !!why).filter(
        (one) => !tried.map(keyOf).includes(keyOf(one)),
      );
      const inner = withOwnNames(untried, taken);
      tried.push(...inner);
      await tryAll(inner);
    }
  };
  await tryAll(strategies);
  return choice;
}
