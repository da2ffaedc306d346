import { BUILT_IN, loadBuiltIn } from '../../strategies/built-in.js';
import { type Shape, shapeOf, spellingOf } from '../../strategies/loaders/call.js';
import { contentsOf } from '../plan/contents.js';
import { withoutSecrets } from '../results/privacy.js';
import { sourcesOf, type WantedFile } from '../settings/strategies.js';
import { InputError, messageOf } from '../../system/errors.js';
import type { Context } from '../process/context.js';
import { askOnce } from '../process/strategy-process.js';
import { groupsOf } from '../../system/lists.js';
import { withAdvice } from '../plan/advice.js';
import { sweepIn } from '../plan/cases.js';
import { probedVariants } from '../plan/probing.js';
import { describeStrategies } from '../plan/strategies.js';
import { scenesOf } from '../settings/pictures.js';

export interface Availability {
  readonly name: string;
  readonly description: string;
  readonly buildsOn?: string;
  readonly precisions: readonly string[];
  readonly available: boolean;
  readonly reason?: string;
}

/** Asks each built-in strategy whether it can run here. Looking for a device may crash a process. */
export function listStrategies(context: Context): Promise<Availability[]> {
  return Promise.all(
    BUILT_IN.map(async (name) => {
      const strategy = await loadBuiltIn(name, context.tools);
      const { description, buildsOn, precisions = ['f64'] } = strategy;
      const reason = strategy.unavailable
        ? await askOnce({ kind: 'built-in', name }, context, 'unavailable').catch(messageOf)
        : undefined;
      return { name, description, buildsOn, precisions, available: !reason, reason };
    }),
  );
}

export interface ListedFile {
  readonly file: string;
  /** Whether its entry point for mandelbench is what runs. */
  readonly hasEntryPoint: boolean;
  readonly kernels: readonly { name: string; call: string; shape: Shape; problem?: string }[];
  readonly passedOver: readonly { name: string; reason: string }[];
}

async function listFile(wanted: WantedFile, context: Context): Promise<ListedFile> {
  const contents = await contentsOf(wanted, context);
  const described =
    contents.kernels.length > 0 ? await describeStrategies([{ wanted }], {}, context) : [];
  const { variants, passedOver } = await probedVariants(
    described,
    sweepIn({}),
    scenesOf({}),
    context,
  );
  const kernels = groupsOf(variants, ({ strategy }) => strategy).flatMap(
    ([
      {
        strategy: { source },
        refusal,
      },
    ]) => (source.kind === 'function' ? [{ call: source.call, refusal }] : []),
  );
  return {
    file: withoutSecrets(wanted.file),
    hasEntryPoint: contents.isForUs,
    kernels: kernels.map(({ call, refusal }) => ({
      name: call.signature.name,
      call: spellingOf(call),
      shape: shapeOf(call),
      problem: refusal && withoutSecrets(refusal.message),
    })),
    passedOver: (passedOver.get(wanted.file) ?? contents.passedOver).map((one) => ({
      name: one.name,
      reason: withAdvice(one, wanted.file),
    })),
  };
}

/** What would be timed of each file. Its functions are shown the probes, as before a run. */
export function listFiles(spellings: readonly string[], context: Context): Promise<ListedFile[]> {
  return Promise.all(
    sourcesOf(spellings).map(async (wanted) => {
      if (wanted.kind === 'built-in')
        throw new InputError(`${wanted.name} is built in: "list" alone shows those.`);
      return listFile(wanted, context);
    }),
  );
}
