// A figure that has been measured, and what it should be.
import type { Timed } from '../../harness/results/schema.js';
import { speedupOver } from '../../harness/statistics/speedups.js';
import { bench, type Study } from '../../index.js';
import { timesWithInterval } from '../../reports/words/numbers.js';

export interface Goal {
  readonly what: string;
  readonly measured: string;
  /** A figure without these is only for information. */
  readonly target?: string;
  readonly isMet?: boolean;
}

export type Finder = (strategy: string, fields?: Partial<Timed>) => Timed;

/** Runs the study, and returns a way to look up its cases. A case without a time is an error. */
export async function measure(study: Study): Promise<Finder> {
  const { cases } = await bench(study);
  return (strategy, fields = {}) => {
    const wanted = Object.entries({ strategy, ...fields });
    const found = cases.find((c) =>
      wanted.every(([key, value]) => c[key as keyof typeof c] === value),
    );
    if (found?.status !== 'ok') throw new Error(`${strategy} has no time: ${found?.reason}`);
    return found;
  };
}

export function atLeast(what: string, slow: Timed, fast: Timed, least: number): Goal {
  const ratio = speedupOver(slow, fast);
  return {
    what,
    measured: timesWithInterval(ratio),
    target: `≥ ${least}×`,
    isMet: ratio.value >= least,
  };
}
