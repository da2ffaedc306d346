// When a case has had rounds enough. Nothing here starts a process or reads a clock.
import type { Pace } from '../plan/pace.js';
import { ENOUGH_ROUNDS, type Estimate } from '../statistics/estimate.js';
import { TIE } from '../statistics/speedups.js';

/** Without --within, a speed-up is precise enough once its relative error is this small. */
const GOOD_ENOUGH = 0.03;
/** Where the machine is too noisy for that, the run does not go on for long. */
const PATIENT_ROUNDS = 8;

export interface Doubt {
  /** The furthest that the interval of one of its ratios reaches, as a share of that ratio. */
  readonly error: number;
  /** Whether more rounds could change its rank, or its verdict under --against. */
  readonly hasRival: boolean;
  /**
   * Whether `error` describes the case's own time instead of a ratio. With fewer than nine rounds, the
   * interval of a time spans all the rounds, so another round cannot make it narrower.
   */
  readonly isAlone?: boolean;
}

/**
 * Whether a ratio lies clearly to one side of `line`. The run looks after every round, and a 95%
 * interval would sooner or later miss the line by luck. So the gap must be twice the interval's reach.
 */
export function isClearOf({ value, low, high }: Estimate, line: number): boolean {
  return Math.abs(Math.log(value / line)) > Math.log(high / low);
}

/** Whether more rounds could change the order of two cases, whose times have this ratio. */
export function isOrderOpen(ratio: Estimate): boolean {
  const isSurelyTied = ratio.low > 1 / (1 + TIE) && ratio.high < 1 + TIE;
  return !isSurelyTied && !(isClearOf(ratio, 1) && Math.abs(Math.log(ratio.value)) > TIE);
}

export function needsMoreRounds(
  { error, hasRival, isAlone }: Doubt,
  done: number,
  pace: Pace,
): boolean {
  if (done < ENOUGH_ROUNDS) return true;
  if (!pace.stopsWhenAnswered) return error > pace.within;
  return hasRival || (!isAlone && error > GOOD_ENOUGH && done < PATIENT_ROUNDS);
}
