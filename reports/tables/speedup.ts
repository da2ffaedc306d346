// The main table: every case of one picture, against the baseline and against what it builds on.
import { isTimed, pixelsOf, variantKey } from '../../harness/results/cases.js';
import type { Case, Results, Timed } from '../../harness/results/schema.js';
import { inverse, relativeError } from '../../harness/statistics/estimate.js';
import {
  baselineIn,
  contenders,
  rankOf,
  shareOfLimit,
  speedupOver,
  timeOf,
} from '../../harness/statistics/speedups.js';
import { stepTo } from '../groups.js';
import { markOf, nameOf, remarksOn, RULES, settingOf, STATUS } from '../words/names.js';
import * as spell from '../words/numbers.js';
import {
  type Cell,
  type Column,
  shown,
  estimateCell,
  markNotes,
  ifTimed,
  numberCell,
  type Table,
  tabulate,
  withInterval,
} from './model.js';
import { usedFewerThreads } from '../../harness/statistics/warnings.js';
import { type COLUMNS, USUAL_COLUMNS } from '../../harness/results/columns.js';
import { workerNoun } from '../../harness/results/dimensions.js';
import { remarksOnPart } from '../words/parts.js';
import { bySpeed, isAStory } from '../view.js';
import { named } from '../words/marks.js';

/** What --columns calls each column, by its first field. */
const NAMES: Record<string, (typeof COLUMNS)[number]> = {
  rank_best: 'rank',
  time_ms: 'time',
  spread_percent: 'spread',
  less_time_percent: 'less',
  speedup: 'speedup',
  step: 'step',
  megapixels_per_s: 'rate',
  share_of_limit: 'limit',
  check: 'check',
};

/** The name of a case, and what ran. Its conventions stand in the main table alone. */
export function strategyCell(
  c: Case,
  cases: readonly Case[],
  results: Results,
  isMain = false,
): Cell {
  const text = nameOf(c, cases);
  const threads = `${c.threads} ${workerNoun(c, c.threads)}`;
  const facts = results.strategies.find(({ name }) => name === c.strategy);
  const ran = c.label
    ? c
    : (cases.find((other) => variantKey(other) === variantKey(c) && other.label) ?? c);
  // Our own labels are short, and a GPU's time must never stand without what ran it.
  const label = facts?.builtIn === false ? undefined : ran.label;
  const footnotes = [
    ...(label || !ran.label ? [] : ran.versions?.Python ? ran.label.split(', ') : [ran.label]),
    ...remarksOn({ ...ran, label: undefined, conventions: isMain ? ran.conventions : [] }),
    ...(isTimed(c) && c.clock === 'program' ? ['timed as a whole program'] : []),
  ];
  const remarks = [
    facts?.commit?.subject,
    label,
    isTimed(c) && facts?.builtIn === false && usedFewerThreads(c)
      ? `used ${c.threadsUsed} of ${threads}`
      : c.threads > 1 && !text.includes(threads) && threads,
    ...(facts && isTimed(c) && isMain ? remarksOnPart(facts) : []),
    facts?.approximate && 'approximate',
    isTimed(c) &&
      c.clock === 'own' &&
      `by its own clock; the whole program takes ${spell.roughDuration(c.wallMs!)}`,
  ];
  const problem = isMain && !isTimed(c) ? `${STATUS[c.status]}: ${c.reason}` : undefined;
  return { text, remark: remarks.filter(Boolean).join('; ') || undefined, footnotes, problem };
}

export function rankCell(c: Timed, cases: readonly Case[]): Cell | undefined {
  if (c.isWrongSomewhere) return undefined;
  const [best, worst] = rankOf(c, contenders(cases));
  return { text: best === worst ? `${best}` : `${best}–${worst}`, numbers: [best, worst] };
}

function checkOf(c: Case): string {
  if (c.status !== 'ok') return STATUS[c.status];
  const off = c.differingPixels === 0 ? 'exact' : `${spell.whole(c.differingPixels)} off`;
  return (c.checkedBy ?? 'count') === 'count' ? off : `${off}, ${RULES[c.checkedBy!]}`;
}

export function speedupTable(cases: readonly Case[], results: Results): Table {
  const baseline = baselineIn(cases, results.baseline);
  const all = tabulate(results.order === 'speed' ? bySpeed(cases) : cases, [
    { title: 'strategy', cell: (c) => strategyCell(c, cases, results, true) },
    {
      title: 'rank',
      fields: ['rank_best', 'rank_worst'],
      cell: ifTimed((c) => rankCell(c, cases)),
    },
    {
      title: 'time',
      fields: withInterval('time_ms'),
      cell: ifTimed((c) => estimateCell(timeOf(c), spell.duration)),
    },
    {
      title: 'spread',
      fields: ['spread_percent'],
      cell: ifTimed((c) => ({
        text: spell.spread(timeOf(c)),
        numbers: [100 * relativeError(timeOf(c))],
      })),
    },
    {
      title: '% less',
      fields: ['less_time_percent'],
      cell: ifTimed((c) => {
        const speedup = baseline && speedupOver(baseline, c);
        return speedup && { text: spell.timeSaved(speedup), numbers: [100 - 100 / speedup.value] };
      }),
    },
    {
      title: 'speed-up',
      fields: withInterval('speedup'),
      cell: ifTimed(
        (c) =>
          baseline &&
          estimateCell(speedupOver(baseline, c), spell.timesWithInterval, markOf(c, baseline)),
      ),
    },
    {
      title: 'step',
      fields: withInterval('step'),
      optional: true,
      cell: ifTimed((c) => {
        const step = stepTo(c, cases, results);
        return step && estimateCell(step.gain, spell.times, markOf(c, step.from));
      }),
    },
    {
      title: 'Mpx/s',
      fields: withInterval('megapixels_per_s'),
      cell: ifTimed((c) =>
        estimateCell(spell.scaled(inverse(timeOf(c)), pixelsOf(c) / 1000), spell.supported),
      ),
    },
    {
      title: 'limit',
      fields: ['share_of_limit'],
      optional: true,
      cell: ifTimed((c) => numberCell(shareOfLimit(c, results), spell.percent)),
    },
    { title: 'check', cell: checkOf },
  ]);

  const picked = results.columns ?? [...USUAL_COLUMNS, ...(isAStory(results) ? ['step'] : [])];
  const isHidden = ({ fields, title }: Column): boolean =>
    title !== 'strategy' && !picked.includes(NAMES[fields?.[0] ?? title]);
  const body = {
    ...all,
    columns: all.columns.map((column) => ({ ...column, isHidden: isHidden(column) })),
  };
  const has = (title: string): boolean =>
    shown(body).columns.some((column) => column.title === title);
  const notes = [
    baseline
      ? `${has('% less') ? 'Speed-up and % less time are' : 'Speed-up is'} over ${named(nameOf(baseline, cases))}. ${has('spread') ? 'Spread and brackets' : 'Brackets'} are 95% intervals.`
      : `The baseline${results.baseline.startsWith('[') ? '' : `, ${results.baseline},`} has no time here, so there are no speed-ups.`,
    has('rank') &&
      body.rows.some(([, rank]) => rank.text.includes('–')) &&
      'A range of ranks means that this run cannot put those cases in order.',
    cases.some((c) => isTimed(c) && c.clock === 'program') &&
      `The time of a whole program includes its start and the writing of its picture${cases.some((c) => isTimed(c) && c.clock !== 'program') ? ', which the other rows do not pay for' : ''}.`,
    has('step') && 'Step is the speed-up over the strategy that each builds on.',
    has('limit') && "Limit is the share of the cores' peak rate of iterations.",
    cases.some((c) => isTimed(c) && c.differingPixels > 0) &&
      'Off counts the pixels that differ from the reference by rounding.',
    ...markNotes(shown(body)),
  ];
  return {
    id: 'speedup',
    title: `Speed-up: ${settingOf(cases)}`,
    ...body,
    notes: [notes.filter(Boolean).join(' ')],
  };
}
