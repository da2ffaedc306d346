// The few sentences that a report opens with.
import { isTimed, mainPictures } from '../../harness/results/cases.js';
import { distinct } from '../../system/lists.js';
import type { Case, Identity, Results, Timed } from '../../harness/results/schema.js';
import {
  baselineIn,
  contenders,
  fastestFirst,
  isFaster,
  isLopsided,
  orderOf,
  speedupOver,
  timeOf,
} from '../../harness/statistics/speedups.js';
import { PRECISION, SIZE, stepTo, sweepsAlong, THREADS, timedSeries } from '../groups.js';
import { growthFindings } from './growth.js';
import { fullNameOf, listed, nameOf, settingOf, sizeOf } from './names.js';
import { counted, duration, interval, percent, times } from './numbers.js';
import { workerNoun } from '../../harness/results/dimensions.js';
import { howToDecide } from './undecided.js';
import { paramSweeps } from './params.js';
import { findingsOnParts } from './parts.js';
import { named } from './marks.js';

type Namer = (c: Identity) => string;

function ratioOver(other: Timed, c: Timed, name: Namer): string {
  const ratio = speedupOver(other, c);
  const mixed =
    other.ranPrecision === c.ranPrecision
      ? ''
      : `; ${c.ranPrecision} against ${other.ranPrecision}`;
  return `${times(ratio)} as fast as ${name(other)} (95% interval ${interval(ratio)}${mixed})`;
}

function winner(cases: readonly Case[], results: Results, name: Namer): string {
  const [best, ...rest] = fastestFirst(contenders(cases));
  const where = `On ${settingOf(cases)}`;
  if (!best)
    return `${where}, no strategy ${cases.some(isTimed) ? 'with a time is right in all its cases' : 'got a time'}.`;
  const time = duration(timeOf(best));
  if (rest.length === 0) return `${where}, ${name(best)} takes ${time}.`;

  const unbeaten = rest.filter((other) => !isFaster(best, other));
  const baseline = baselineIn(cases, results.baseline);
  const isAhead = baseline && isFaster(best, baseline);
  if (unbeaten.length > 0) {
    const lead = isAhead
      ? ` In any case, ${name(best)} is ${ratioOver(baseline, best, name)}.`
      : '';
    const names = listed([best, ...unbeaten].map(name), 4);
    const open = unbeaten.findLast((other) => orderOf(best, other) !== 'tied');
    if (!open) return `${where}, ${names} are tied for first place, at about ${time}.${lead}`;
    return `${where}, first place is undecided between ${names}: ${name(best)} read ${time}, and ${name(open)} ${duration(timeOf(open))}. ${howToDecide(best, open)}${lead}`;
  }
  const beaten = distinct(isAhead ? [baseline, rest[0]] : [rest[0]], (c) => c);
  return `${where}, ${name(best)} wins with ${time}. ${beaten.map((c) => `It is ${ratioOver(c, best, name)}.`).join(' ')}`;
}

function steps(cases: readonly Case[], results: Results, name: Namer): string[] {
  const all = contenders(cases)
    .flatMap((c) => stepTo(c, cases, results) ?? [])
    .filter(({ from, to }) => from.ranPrecision === to.ranPrecision && !isLopsided(from, to))
    .sort((a, b) => b.gain.value - a.gain.value);
  if (all.length < 2 || all[0].gain.low <= 1) return [];
  const [{ from, to, gain }, second] = all;
  const losers = distinct(
    all.filter((step) => step.gain.high < 1),
    (step) => name(step.to),
  );
  const rival =
    second.gain.high >= gain.low ? ` The step to ${name(second.to)} bought about as much.` : '';
  return [
    `The step that bought most is from ${name(from)} to ${name(to)}: ${times(gain)}.${rival}`,
    ...(losers.length > 0
      ? [
          `Some ideas cost time: ${listed(losers, 4)} ${losers.length > 1 ? 'are slower than what they build' : 'is slower than what it builds'} on.`,
        ]
      : []),
  ];
}

function threads(cases: readonly Case[]): string[] {
  const best = timedSeries(THREADS, contenders(cases))
    .map((series) => ({ few: series[0], most: series.at(-1)! }))
    .filter(({ few, most }) => !isLopsided(few, most))
    .map((ends) => ({ ...ends, gain: speedupOver(ends.few, ends.most) }))
    .sort((a, b) => b.gain.value - a.gain.value)
    .at(0);
  if (!best) return [];
  const { few, most, gain } = best;
  const name = nameOf(
    most,
    cases.filter((c) => c.threads === most.threads),
  );
  return [
    `On ${most.threads} ${workerNoun(most)}, ${named(name)} is ${times(gain)} as fast as on ${few.threads} (95% interval ${interval(gain)}).`,
  ];
}

function precisions(cases: readonly Case[]): string[] {
  const pair = timedSeries(PRECISION, cases)
    .sort(([a], [b]) => a.medianMs - b.medianMs)
    .at(0);
  if (pair?.[1].pixelsOffF64 === undefined) return [];
  const [f64, f32] = pair;
  const cost = `${counted(f32.pixelsOffF64!, 'pixel')} (${percent(f32.pixelsOffF64! / f32.width / f32.height)})`;
  return [
    `In f32, ${named(f32.strategy)} is ${times(speedupOver(f64, f32))} as fast as in f64, and ${cost} get another count.`,
  ];
}

function mixedClocks(cases: readonly Case[], name: Namer): string[] {
  const [whole, others] = [true, false].map((wanted) =>
    cases.filter(isTimed).filter((c) => (c.clock === 'program') === wanted),
  );
  return whole.length > 0 && others.length > 0
    ? [
        `Only the time of ${listed(whole.map(name), 3)} includes starting a program and writing its picture.`,
      ]
    : [];
}

function move(cases: readonly Case[], { scenes }: Results): string[] {
  const scene = scenes.find(({ name, mainWidth }) => mainWidth && name === cases[0].scene);
  return scene
    ? [
        `The main table is at ${sizeOf(cases[0])}, since some strategies are too slow to be timed at ${sizeOf(scene)} within --duration. For that size, add --size ${scene.width}.`,
      ]
    : [];
}

export function findingsOf(results: Results): string[] {
  if (results.cases.length === 0) return ['No case finished.'];
  return [
    ...mainPictures(results).flatMap((cases) => {
      const name: Namer = (c) => named(fullNameOf(c, cases, results.environment));
      return [
        winner(cases, results, name),
        ...mixedClocks(cases, name),
        ...move(cases, results),
        ...steps(cases, results, name),
        ...paramSweeps(cases).map(({ verdict }) => verdict),
        ...threads(cases),
        ...precisions(cases),
      ];
    }),
    ...findingsOnParts(results),
    ...sweepsAlong(SIZE, results)
      .flatMap((sweep) => growthFindings(sweep, results))
      .slice(0, 5),
    ...(results.stoppedEarly
      ? [
          'The run stopped once more rounds could not change a rank. For tighter figures, add --within 1%, or --duration with the seconds that you can spare.',
        ]
      : []),
  ];
}
