// How many rounds each point of a scaling study gets, beside those of the main table.
// Nothing here starts a process or reads a clock.
import { sum } from 'd3-array';
import type { Pace } from '../plan/pace.js';
import { KNOWN_ROUNDS } from '../statistics/estimate.js';
import { LEAST_ROUNDS } from './schedule.js';

/** One case, at a size other than the main table's. */
export interface Point {
  readonly callMs: number;
  /** Its first round has a fresh process, and the others borrow one. */
  readonly firstRoundMs: number;
  readonly roundMs: number;
  readonly done: number;
  readonly isLarger: boolean;
  readonly isExtra: boolean;
}

/**
 * The time left for the other sizes. `mostMs` assumes that the main table gets the shortest rounds, and
 * `spareMs` assumes that it gets rounds of a good length.
 */
export interface Room {
  readonly mostMs: number;
  readonly spareMs: number;
}

/** The longest call on a larger picture, as a share of the run. By default about 0.5 s and 0.2 s. */
const LONGEST_CALL = { usual: 1 / 180, extra: 1 / 450 };
const SURE_SHARE = 1 / 20;
/** A longer run gives each point one round for every this many milliseconds of its duration. */
const MS_FOR_A_ROUND = 18_000;

export function costUpTo({ firstRoundMs, roundMs, done }: Point, rounds: number): number {
  if (rounds <= done) return 0;
  return (rounds - done) * roundMs + (done === 0 ? firstRoundMs - roundMs : 0);
}

/**
 * A point that gets no rounds is given up. Each step serves the fastest calls first and ends at the
 * first that does not fit, so no strategy stops at a size at which a slower one goes on.
 */
export function allot<P extends Point>(
  points: readonly P[],
  room: Room,
  pace: Pace,
): Map<P, number> {
  const rounds = new Map(points.map((point) => [point, point.done]));
  let spentMs = 0;
  const raise = (isMeant: (point: P) => boolean, to: number, limitMs: number): boolean => {
    for (const point of points.filter(isMeant).sort((a, b) => a.callMs - b.callMs)) {
      const ms = costUpTo(point, to) - costUpTo(point, rounds.get(point)!);
      if (ms <= 0) continue;
      if (spentMs + ms > limitMs) return false;
      spentMs += ms;
      rounds.set(point, to);
    }
    return true;
  };
  const isIn = (point: P): boolean => rounds.get(point)! > 0;
  const isBrief = ({ callMs, isExtra }: P): boolean =>
    callMs <= pace.durationMs * LONGEST_CALL[isExtra ? 'extra' : 'usual'];

  // A single round gives no interval, so a point that has begun gets its second whatever that takes.
  raise(isIn, LEAST_ROUNDS, Infinity);
  raise((point) => !point.isLarger, LEAST_ROUNDS, room.mostMs);
  if (pace.isQuick) return rounds;
  // The fastest strategies need little for the larger sizes, and get that even where time is short.
  const isWelcome = (point: P): boolean => point.isLarger && isBrief(point);
  const usedMs = sum(points, (p) =>
    p.isLarger && p.done > 0 ? costUpTo({ ...p, done: 0 }, p.done) : 0,
  );
  const sureMs = SURE_SHARE * pace.durationMs - usedMs;
  raise(isWelcome, KNOWN_ROUNDS, Math.min(room.mostMs, spentMs + sureMs));
  if (!raise(isIn, KNOWN_ROUNDS, room.mostMs)) return rounds;
  raise(isWelcome, KNOWN_ROUNDS, room.spareMs);
  raise(isIn, Math.floor(pace.durationMs / MS_FOR_A_ROUND), room.spareMs / 2);
  return rounds;
}
