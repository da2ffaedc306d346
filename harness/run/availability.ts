import { BUILT_IN, loadBuiltIn } from '../../strategies/index.js';
import { messageOf } from '../../system/errors.js';
import type { Context } from '../process/context.js';
import { askOnce } from '../process/strategy-process.js';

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
    [...BUILT_IN.keys()].map(async (name) => {
      const strategy = await loadBuiltIn(name, context.tools);
      const { description, buildsOn, precisions = ['f64'] } = strategy;
      const reason = strategy.unavailable
        ? await askOnce({ builtIn: name }, context, 'unavailable').catch(messageOf)
        : undefined;
      return { name, description, buildsOn, precisions, available: !reason, reason };
    }),
  );
}
