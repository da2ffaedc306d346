// How a run spends its time: which cases fit, which take another round, and who takes a turn when.
// Nothing here starts a process or reads a clock.
import { greatest, max, median, sum } from 'd3-array';
import { shuffle } from 'simple-statistics';
import type { Pace } from '../plan/pace.js';
import { ENOUGH_ROUNDS } from '../statistics/estimate.js';
import { type Doubt, needsMoreRounds } from './stopping.js';

/** The fewest that give an interval. */
export const LEAST_ROUNDS = 2;
export const MOST_ROUNDS = 200;
/** Rounds are made short enough for this many to fit, since only rounds narrow an interval. */
const AIMED_ROUNDS = 12;
/**
 * The length of one turn. It is short, so that two compared cases run under nearly the same conditions. It is
 * still long enough to be worth the cost of a message to the process.
 */
const TURN_MS = 8;
const MOST_SAMPLES_IN_A_TURN = 20;
export const MOST_TURNS = 40;
/** With less, the noise of single calls outweighs the differences between processes. */
export const LEAST_SAMPLING_MS = 120;
/** Beyond this, more samples from one process tell less than another process would. */
const MOST_SAMPLING_MS = 250;
const MOST_ALIVE = 32;

export interface Cost {
  readonly callMs: number;
  /** What each round spends on the case before its first sample. */
  readonly startMs: number;
}

/** A case that is still being timed. */
export interface Standing extends Cost, Doubt {
  readonly isBaseline: boolean;
}

/** Numbers in [0, 1) from a 32-bit seed: a Weyl sequence through MurmurHash3's finaliser. */
export function seededRandom(seed: number): () => number {
  return () => {
    let bits = (seed = (seed + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/**
 * A process that has been paused comes back to cold caches and sleeping threads. Where that would
 * show in the time of a call, its turn begins with calls that are not timed.
 */
export function shapeOfTurn(
  callMs: number,
  isThreaded: boolean,
): { leadIn: number; count: number } {
  const callsIn = (ms: number): number =>
    Math.max(1, Math.min(MOST_SAMPLES_IN_A_TURN, Math.round(ms / callMs)));
  const needsLeadIn = callMs < (isThreaded ? 20 : 3);
  return { leadIn: needsLeadIn ? callsIn(isThreaded ? 4 : 1) : 0, count: callsIn(TURN_MS) };
}

/** The least that this many rounds of the cases take. The first round makes one more call to check. */
export function costOfRounds(cases: readonly Cost[], rounds: number, hasFirst = false): number {
  return sum(
    cases,
    ({ startMs, callMs }) => rounds * (startMs + Math.max(callMs, TURN_MS)) + +hasFirst * callMs,
  );
}

/** The slowest cases, as many as must go for the others to have their rounds within `ms`. */
export function casesThatDoNotFit<C extends Cost>(
  cases: readonly C[],
  rounds: number,
  ms: number,
): C[] {
  const kept = cases.toSorted((a, b) => a.callMs - b.callMs);
  while (kept.length > 0 && costOfRounds(kept, rounds, true) > ms) kept.pop();
  return cases.filter((c) => !kept.includes(c));
}

/**
 * The cases of the next round, of those that took the last. `partnersOf` gives the cases that one
 * is compared with, which go on for as long as it does.
 */
export function casesOfNextRound<C extends Standing>(
  cases: readonly C[],
  partnersOf: (c: C) => readonly C[],
  done: number,
  msLeft: number,
  pace: Pace,
): C[] {
  if (pace.rounds !== undefined) return done < pace.rounds ? [...cases] : [];
  if (done < LEAST_ROUNDS) return [...cases];
  if (done >= MOST_ROUNDS) return [];

  const unsure = cases.filter((c) => needsMoreRounds(c, done, pace));
  const wanted = new Set(unsure.flatMap((c) => [c, ...partnersOf(c)]));
  const next = cases.filter((c) => wanted.has(c));
  // A case that is far slower than the rest stops early, rather than leave them all short of rounds.
  while (costOfRounds(next, Math.max(1, ENOUGH_ROUNDS - done)) > msLeft) {
    const costOf = (c: C): number => costOfRounds([c], 1);
    const slowest = greatest(next, (c) => (c.isBaseline ? 0 : costOf(c)));
    if (!slowest || slowest.isBaseline || costOf(slowest) < 5 * median(next, costOf)!) break;
    next.splice(next.indexOf(slowest), 1);
  }
  return 1.1 * costOfRounds(next, 1) > msLeft ? [] : next;
}

/** How long each case is sampled in a round. One with a wider interval gets longer. */
export function samplingTimes(
  cases: readonly Standing[],
  done: number,
  msLeft: number,
  pace: Pace,
): number[] {
  const startMs = sum(cases, (c) => c.startMs);
  const roundsLeft = Math.max(
    pace.rounds === undefined ? 3 : 1,
    (pace.rounds ?? AIMED_ROUNDS) - done,
  );
  let ms = msLeft / roundsLeft - startMs;
  const usualError = median(cases, ({ error }) => (Number.isFinite(error) ? error : undefined));
  const weightOf = ({ error, isBaseline }: Standing): number => {
    if (done < 3 || !usualError) return 1;
    // The baseline is in every speed-up.
    return isBaseline ? 2 : Math.min(2, Math.max(0.5, error / usualError));
  };
  // A case whose one call is longer than its share takes that call out of the others' time.
  let weights = sum(cases, weightOf);
  for (const c of cases
    .toSorted((a, b) => b.callMs / weightOf(b) - a.callMs / weightOf(a))
    .slice(0, -1)) {
    if (c.callMs < (ms * weightOf(c)) / weights) break;
    ms -= c.callMs;
    weights -= weightOf(c);
  }
  const isPlain = pace.stopsWhenAnswered && !cases.some(({ hasRival }) => hasRival);
  const usualMost = isPlain ? LEAST_SAMPLING_MS : MOST_SAMPLING_MS;
  const most = pace.budgetMs === undefined ? usualMost : Infinity;
  // Starting a process is costly, so each round should take at least enough samples to give a median.
  const roundMs = costOfRounds(cases, 1);
  const owed = [ENOUGH_ROUNDS, LEAST_ROUNDS].find((n) => (n - done) * roundMs < msLeft);
  const spareMs = owed ? msLeft / Math.max(1, owed - done) - roundMs : 0;
  const least = Math.min(
    Math.max(roundMs / 3 / cases.length, LEAST_SAMPLING_MS),
    spareMs / cases.length,
  );
  const longestMs = max(cases, (c) => c.callMs)!;
  return cases.map((c) => {
    const own = Math.max(least, Math.min(most, ms / weights)) * weightOf(c);
    // Every other case needs a turn of the baseline close to its own.
    return c.isBaseline ? Math.max(own, Math.min(3 * c.callMs, longestMs / 2, spareMs)) : own;
  });
}

/**
 * The passes of a round, each with the cases that take a turn in it. Each case's turns are spread
 * evenly over the round. Every other pass goes backwards (A B B A), which cancels a steady drift.
 */
export function passesOf<C extends { turnMs: number }>(
  cases: readonly C[],
  samplingMs: (c: C) => number,
  random: () => number,
  mostTurns = MOST_TURNS,
): C[][] {
  const turnsOf = (c: C): number =>
    Math.max(1, Math.min(mostTurns, Math.round(samplingMs(c) / c.turnMs) || 1));
  const count = Math.max(0, ...cases.map(turnsOf));
  const phases = new Map(cases.map((c) => [c, random()]));
  const turnsBefore = (c: C, pass: number): number =>
    Math.floor((pass * turnsOf(c)) / count + phases.get(c)!);
  let order: C[] = [];
  return Array.from({ length: count }, (_, pass) => {
    order = pass % 2 === 0 ? shuffle([...cases], random) : order.toReversed();
    return order.filter((c) => turnsBefore(c, pass + 1) > turnsBefore(c, pass));
  });
}

/** Groups of cases that can be alive at once, each in `room` bytes. */
export function groupsThatFit<C>(
  cases: readonly C[],
  bytesOf: (c: C) => number,
  room: number,
): C[][] {
  const groups: C[][] = [];
  for (const c of cases) {
    const last = groups.at(-1);
    if (last && last.length < MOST_ALIVE && sum([...last, c], bytesOf) <= room) last.push(c);
    else groups.push([c]);
  }
  return groups;
}
