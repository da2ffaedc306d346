// Whether each --param reaches a kernel of the run.
import { InputError } from '../../system/errors.js';
import type { Study } from '../settings/catalogue.js';
import { PARAMS } from '../results/own-dimensions.js';
import type { PlannedStrategy } from './planned-strategy.js';

export function sweptNames(study: Study): string[] {
  return Object.keys(PARAMS.askedIn(study)?.[0] ?? {});
}

export function checkParams(
  strategies: readonly PlannedStrategy[],
  study: Study,
  others: readonly string[] = [],
): void {
  const known = strategies.flatMap(({ sweeps }) => sweeps?.params ?? []);
  const unknown = sweptNames(study).find((name) => !known.includes(name) && !others.includes(name));
  if (unknown === undefined || strategies.some(({ fault }) => fault)) return;
  const word = strategies.flatMap(
    ({ source }) =>
      (source.kind === 'function' &&
        source.call.args[source.call.signature.parameters.findIndex((p) => p.name === unknown)]) ||
      [],
  )[0];
  const flag =
    word &&
    ({ threads: 'threads', iterations: 'iterations', radius: 'radius', precision: 'precision' }[
      word
    ] ??
      'sizes, --re or --im');
  const advice = flag
    ? `mandelbench fills that argument in, so use --${flag}`
    : known.length > 0
      ? `give one of ${[...new Set(known)].slice(0, 20).join(', ')}`
      : 'name a file of your own that has it';
  throw new InputError(
    `Cannot set --param ${unknown}, as no kernel of this run has an argument, global or macro of that name that is free to set: ${advice}.`,
  );
}
