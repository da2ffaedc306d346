// Reasons to distrust a run. They are worked out from the results, and worded in reports/.
import { median } from 'simple-statistics';
import { isTimed, pixelsOf } from '../results/cases.js';
import type { Case, Results, Timed } from '../results/schema.js';
import { gridOf, isTooDeep } from '../scenes/axes.js';
import { ENOUGH_ROUNDS, relativeError } from './estimate.js';
import { timeOf } from './speedups.js';

export type WarningKind =
  | 'noise'
  | 'drift'
  | 'few-samples'
  | 'unsettled'
  | 'oversubscribed'
  | 'hidden-threads'
  | 'own-clock'
  | 'too-deep';

export type Warning =
  | { readonly kind: WarningKind; readonly cases: readonly Case[] }
  | { readonly kind: 'unfinished' | 'resumed' };

const NOISY = 0.15;
const DRIFTING = 0.1;

/** Whether every early round lies on one side of every late one, and by enough to matter. */
export function drifts({ samplesMs }: Pick<Timed, 'samplesMs'>): boolean {
  if (samplesMs.length < ENOUGH_ROUNDS) return false;
  const rounds = samplesMs.map((samples) => median(samples));
  const part = Math.max(3, Math.floor(rounds.length / 3));
  const [early, late] = [rounds.slice(0, part), rounds.slice(-part)];
  const areApart = Math.min(...early) > Math.max(...late) || Math.max(...early) < Math.min(...late);
  return areApart && Math.abs(Math.log(median(late) / median(early))) > DRIFTING;
}

export function warningsOf(results: Results): Warning[] {
  const timed = results.cases.filter(isTimed);
  const factsOf = (c: Case): Results['strategies'][number] | undefined =>
    results.strategies.find(({ name }) => name === c.strategy);
  const hasHiddenThreads = (c: Timed): boolean => {
    const facts = factsOf(c);
    return (
      !!facts &&
      !facts.builtIn &&
      !facts.threaded &&
      c.medianMs > 1 &&
      c.cpuMs > 1.6 * (c.wallMs ?? c.medianMs)
    );
  };
  const tests: Record<WarningKind, (c: Timed) => boolean> = {
    noise: (c) => c.samplesMs.length >= ENOUGH_ROUNDS && relativeError(timeOf(c)) > NOISY,
    drift: drifts,
    'few-samples': (c) => c.samplesMs.length < ENOUGH_ROUNDS,
    unsettled: (c) => c.unsettledRounds > c.samplesMs.length / 2,
    oversubscribed: (c) => c.threads > results.environment.cores && !factsOf(c)?.offCpu,
    'hidden-threads': hasHiddenThreads,
    // Far more than carrying the counts back could take.
    'own-clock': (c) =>
      c.wallMs !== undefined && c.wallMs > 3 * c.medianMs + 5 + 4e-5 * pixelsOf(c),
    'too-deep': (c) => isTooDeep(gridOf(c, c.ranPrecision)),
  };
  return [
    ...(results.cases.length < results.plannedCases ? [{ kind: 'unfinished' } as const] : []),
    ...(results.resumed ? [{ kind: 'resumed' } as const] : []),
    ...Object.entries(tests)
      .map(([kind, test]) => ({ kind: kind as WarningKind, cases: timed.filter(test) }))
      .filter(({ cases }) => cases.length > 0),
  ];
}
