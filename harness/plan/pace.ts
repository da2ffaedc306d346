// How long a run may take, and how that time is shared among its pictures.
import { sum } from 'd3-array';
import { now } from '../../system/clock.js';
import type { Study } from '../settings/catalogue.js';
import { numberIn, shareIn, wholeIn } from '../settings/values.js';

/** The duration of a run, and what each row needs where there are many. */
const SECONDS = { row: 8, usual: 96, quick: 9 };
/** Kept back for writing the reports. */
const REPORTS_MS = 2500;

export interface Pace {
  /** These two are on the clock of system/clock.ts. The end is that of the last round. */
  readonly startedAt: number;
  readonly endsAt: number;
  readonly durationMs: number;
  /** The share to which a speed-up must be known for its case to stop. */
  readonly within: number;
  /** The user has set no time, rounds or precision, so the run ends once its question is answered. */
  readonly stopsWhenAnswered: boolean;
  readonly isQuick: boolean;
  readonly warmUpMs: number;
  /** These two win over the duration. The budget is for each case. */
  readonly rounds?: number;
  readonly budgetMs?: number;
}

export function paceOf(
  { quick, duration, within, rounds, budget }: Study,
  usual = SECONDS.usual,
): Pace {
  const startedAt = now();
  const durationMs =
    1000 * numberIn('duration', duration ?? (quick ? SECONDS.quick : usual), 1, 1e6);
  const budgetMs = budget === undefined ? undefined : 1000 * numberIn('budget', budget, 0.01, 1e5);
  // --budget asks for that time to be spent, so a case stops early only if --within is given too.
  const usualWithin = budget === undefined ? 0.01 : 0;
  const warmUpMs = budgetMs === undefined ? (quick ? 25 : 100) : budgetMs / 12;
  return {
    startedAt,
    endsAt: startedAt + durationMs - Math.min(REPORTS_MS, durationMs / 8),
    durationMs,
    within: within === undefined ? usualWithin : shareIn('within', within, 0.01, 100),
    stopsWhenAnswered: !quick && [duration, within, rounds, budget].every((v) => v === undefined),
    isQuick: !!quick,
    warmUpMs: Math.min(2000, Math.max(20, warmUpMs)),
    rounds: rounds === undefined ? undefined : wholeIn('rounds', rounds, 2, 1000),
    budgetMs,
  };
}

/**
 * The pace once the user's rows are known. The usual duration is too short for a whole class, and the time that
 * one kernel has hung for must not be taken from the others. In both cases the clock starts again.
 */
export function paceWith(pace: Pace, study: Study, rows: number, hasHung: boolean): Pace {
  const needed = study.duration === undefined && !study.quick ? SECONDS.row * rows : 0;
  if (needed > SECONDS.usual) return paceOf(study, needed);
  return hasHung ? paceOf(study) : pace;
}

/** The flags that another one wins over, and so have no effect. */
export function overruledIn({ duration, within, rounds, budget }: Study): string[] {
  const winner = rounds !== undefined ? 'rounds' : budget !== undefined ? 'budget' : undefined;
  return [
    ...(winner && duration !== undefined
      ? [`--${winner} wins over --duration, so the run may take longer.`]
      : []),
    ...(rounds !== undefined && within !== undefined
      ? ['--rounds wins over --within, so no case stops early.']
      : []),
  ];
}

/** What a picture asks of the run's time. */
export interface Claim {
  readonly cases: number;
  readonly isMain: boolean;
  /** What it must have, even if the run then takes too long. */
  readonly leastMs: number;
  /** What it should have, unless an earlier picture needs that. */
  readonly wantedMs: number;
}

/** The time for the first of the pictures that are left. What it does not use goes to the next. */
export function timeFor(claims: readonly Claim[], pace: Pace, at = now()): number {
  const [own, ...later] = claims;
  if (pace.budgetMs !== undefined) return pace.budgetMs * own.cases;
  const free = pace.endsAt - at - sum(later, ({ leastMs }) => leastMs);
  const spare = pace.endsAt - at - sum(claims, ({ wantedMs }) => wantedMs);
  const weightOf = ({ cases, isMain }: Claim): number => cases * (isMain ? 6 : 1);
  if (spare >= 0) return own.wantedMs + (spare * weightOf(own)) / sum(claims, weightOf);
  // There is not enough time for all. Main tables share it, and other pictures get what they leave.
  const rivalsMs = sum(later, (claim) => (claim.isMain ? claim.wantedMs - claim.leastMs : 0));
  const fair = own.isMain ? (free * own.wantedMs) / (own.wantedMs + rivalsMs) : free - rivalsMs;
  return Math.max(own.leastMs, Math.min(own.wantedMs, fair));
}
