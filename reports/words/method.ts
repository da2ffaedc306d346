import type { Results } from '../../harness/results/schema.js';

/** How the times were taken, for a reader who has only the report. */
export function methodOf({ seed }: Results): string[] {
  return [
    'Every case was checked against a plain reference loop, on every pixel, at the size at which it was timed: on the first call of each round, and again on the last.',
    `The cases of one picture took turns in rounds, in a shuffled order (seed ${seed}). Each round was a new process, which warmed up before it was timed; only a case too slow for more than two rounds may have had its second cold. Set-up is not part of the time.`,
    "A time is the median of the rounds' medians. Intervals are 95% intervals over the rounds, so they cover the variation between processes as well as between calls.",
  ];
}
