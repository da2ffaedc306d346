// What a scaling study shows, in sentences.
import { pixelsOf } from '../../harness/results/cases.js';
import type { Case, Results, Timed } from '../../harness/results/schema.js';
import { type Overtaking, overtaking, riseOf } from '../../harness/statistics/growth.js';
import { baselineIn, parentOf } from '../../harness/statistics/speedups.js';
import { SIZE, timedSeries } from '../groups.js';
import { fullNameOf, listed, sizeOf } from './names.js';
import { timesWithInterval } from './numbers.js';
import { named } from './marks.js';

/** The series of the strategy that this one builds on, or else of the baseline. */
export function baseOf(
  own: readonly Timed[],
  all: readonly Timed[][],
  results: Results,
): Timed[] | undefined {
  const firsts = all.map(([first]) => first);
  const base = parentOf(own[0], firsts, results) ?? baselineIn(firsts, results.baseline);
  return base === own[0] ? undefined : all.find(([first]) => first === base);
}

/** To two digits, as it lies between two sizes that ran. */
export function breakEvenSize({ pixels, ahead }: Overtaking): string {
  const scale = Math.sqrt(pixels / pixelsOf(ahead));
  const round = (side: number): number => Math.max(1, Math.round(+(side * scale).toPrecision(2)));
  return sizeOf({ width: round(ahead.width), height: round(ahead.height) });
}

/** The largest break-even size comes first, as it is the one that a user is likeliest to meet. */
export function breakEvens(sweep: readonly Case[], results: Results): string[] {
  const all = timedSeries(SIZE, sweep);
  const name = (c: Case): string => named(fullNameOf(c, sweep, results.environment));
  return all
    .flatMap((own) => overtaking(own, baseOf(own, all, results) ?? []) ?? [])
    .sort((a, b) => b.pixels - a.pixels)
    .map(
      (pass) =>
        `${name(pass.ahead)} pays from about ${breakEvenSize(pass)}: it is slower than ${name(pass.loser)} at ${sizeOf(pass.behind)}, and faster at ${sizeOf(pass.ahead)}.`,
    );
}

export function rises(sweep: readonly Case[], results: Results): string[] {
  return timedSeries(SIZE, sweep)
    .flatMap((own) => riseOf(own) ?? [])
    .sort((a, b) => b.factor.low - a.factor.low)
    .map(
      ({ from, to, factor }) =>
        `The time for each pixel of ${named(fullNameOf(to, sweep, results.environment))} rises at ${sizeOf(to)}, to ${timesWithInterval(factor)} that at ${sizeOf(from)}.`,
    );
}

/** Every place in a sweep of sizes where one strategy passes another for good. */
export function overtakings(sweep: readonly Case[], results: Results): string[] {
  const series = timedSeries(SIZE, sweep);
  const name = (c: Case): string => named(fullNameOf(c, sweep, results.environment));
  return series.flatMap((own) => {
    const passes = series.flatMap((other) => overtaking(own, other) ?? []);
    if (passes.length === 0) return [];
    const places = passes.map(
      ({ behind, ahead, loser }) => `${name(loser)} between ${sizeOf(behind)} and ${sizeOf(ahead)}`,
    );
    return [`As the picture grows, ${name(own[0])} overtakes ${listed(places, 3)}.`];
  });
}

export function growthFindings(sweep: readonly Case[], results: Results): string[] {
  const evens = breakEvens(sweep, results);
  const crossings = evens.length > 0 ? evens : overtakings(sweep, results);
  return [...crossings.slice(0, 3), ...rises(sweep, results).slice(0, 2)];
}
