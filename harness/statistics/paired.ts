// The ratio of two cases that took turns. Whatever the machine did at some moment it did to both, so
// a ratio of neighbouring turns is far steadier than either time. docs/method.md explains the choices.
import { group, least, mean, median, variance } from 'd3-array';
import jStat from 'jstat';
import type { Timed } from '../results/schema.js';
import type { Estimate } from './estimate.js';

type Sampled = Pick<Timed, 'samplesMs' | 'pairing'>;

/** The logarithm of a turn's median sample, and the pass in which it was taken. */
type Turn = readonly [pass: number, logMs: number];

/**
 * A case that stops once its interval is narrow tends to stop when that is too narrow by luck. It
 * gets an interval that would hold 97.5% of the time in a run of fixed length, which makes up for it.
 */
const LEVEL = { fixed: 0.95, stoppedWhenSure: 0.975 };

const known = new WeakMap<Sampled['samplesMs'], Map<number, Turn[]>>();

function turnsByRound({ samplesMs, pairing }: Sampled): Map<number, Turn[]> {
  if (!known.has(samplesMs)) {
    const rounds = pairing?.rounds.map((id, k): [number, Turn[]] => {
      const turns = group(samplesMs[k], (_, n) => pairing.passes[k][n]);
      return [id, Array.from(turns, ([pass, samples]) => [pass, Math.log(median(samples)!)])];
    });
    known.set(samplesMs, new Map(rounds));
  }
  return known.get(samplesMs)!;
}

/** Each turn of the side that had more is held against the other side's nearest. */
function logRatioOf(a: readonly Turn[], b: readonly Turn[]): number {
  const against = (own: readonly Turn[], others: readonly Turn[]): number =>
    median(own, ([pass, logMs]) => logMs - least(others, ([at]) => Math.abs(at - pass))![1])!;
  if (a.length === b.length) return (against(a, b) - against(b, a)) / 2;
  return a.length > b.length ? against(a, b) : -against(b, a);
}

/**
 * The trimmed mean of logarithms, with the interval of Tukey and McLaughlin (1963). It leaves out
 * the highest and the lowest fifth, so one process with an odd JIT outcome does not blur the rest.
 */
export function estimateFromLogs(logs: readonly number[], stoppedWhenSure = false): Estimate {
  const sorted = logs.toSorted((a, b) => a - b);
  const n = sorted.length;
  const cut = n < 7 ? 0 : Math.floor(n / 5);
  const kept = sorted.slice(cut, n - cut);
  const winsorised = sorted.map((x) => Math.min(Math.max(x, kept[0]), kept.at(-1)!));
  const h = kept.length;
  const error = Math.sqrt(((n - 1) * variance(winsorised)!) / (h * (h - 1)));
  const level = stoppedWhenSure ? LEVEL.stoppedWhenSure : LEVEL.fixed;
  const reach = Math.min(50, error * jStat.studentt.inv((1 + level) / 2, h - 1));
  const centre = mean(kept)!;
  return { value: Math.exp(centre), low: Math.exp(centre - reach), high: Math.exp(centre + reach) };
}

/** The time of a over that of b. Nothing, unless they had two rounds or more together. */
export function pairedRatio(a: Sampled, b: Sampled): Estimate | undefined {
  const others = turnsByRound(b);
  const logs = [...turnsByRound(a)].flatMap(([id, own]) =>
    others.has(id) ? [logRatioOf(own, others.get(id)!)] : [],
  );
  const stoppedWhenSure = a.pairing?.stoppedWhenSure || b.pairing?.stoppedWhenSure;
  return logs.length < 2 ? undefined : estimateFromLogs(logs, stoppedWhenSure);
}
