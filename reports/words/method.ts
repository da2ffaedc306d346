import { isTimed } from '../../harness/results/cases.js';
import type { Results } from '../../harness/results/schema.js';

const TIME =
  "A time is the median of the rounds' medians. Intervals are 95% intervals over the rounds, so they cover the variation between processes as well as between calls.";

/** How the times were taken, for a reader who has only the report. */
export function methodOf({ seed, cases }: Results): string[] {
  const timed = cases.filter(isTimed);
  if (timed.length > 0 && !timed.some(({ pairing }) => pairing))
    return [
      `The cases of one picture took turns in rounds, in a shuffled order (seed ${seed}). Each round was a new process, which warmed up before it was timed; only a case too slow for more than two rounds may have had its second cold. Set-up is not part of the time.`,
      TIME,
    ];
  const pinning = timed.some(({ waitedShare }) => waitedShare !== undefined)
    ? 'Cases on one thread were pinned to one core. Where the system tells how long they waited for it, that wait is left out.'
    : 'No case was pinned to a core.';
  return [
    `In each round every case of a picture had a process of its own, which in a scaling study may have served another size first. The processes warmed up, and then took short turns in a shuffled order (seed ${seed}), forwards and backwards. A call of over half a second may have been timed without a warm-up, if that made no difference to it. Set-up is not part of the time. ${pinning}`,
    `${TIME} A speed-up comes from turns that were close in time, and so may differ a little from the ratio of the two times. Two cases that cannot be told apart are tied if their ratio is known to within 3% of 1, and are otherwise undecided.`,
  ];
}
