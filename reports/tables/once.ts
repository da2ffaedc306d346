// What several rows of a table share is said once, below it.
import { groupsOf } from '../../system/lists.js';
import { named } from '../words/marks.js';
import { sharedStart } from '../words/names.js';
import type { Cell } from './cell.js';

type Rows = readonly (readonly Cell[])[];

const letterOf = (k: number): string =>
  (k < 26 ? '' : letterOf(Math.floor(k / 26) - 1)) + String.fromCharCode(97 + (k % 26));

const sentence = (parts: readonly string[]): string => `${parts.join('; ').replace(/\.$/, '')}.`;

/** The footnotes of the first column become marks and notes. With `hasNames`, a start that all its names share goes too. */
export function saidOnce(rows: Rows, hasNames: boolean): { rows: Rows; notes: string[] } {
  const own = rows.map(([{ footnotes = [], problem }]) => [
    ...footnotes,
    ...(problem ? [problem] : []),
  ]);
  const holdersOf = (text: string): number[] =>
    own.flatMap((texts, k) => (texts.includes(text) ? [k] : []));
  const groups = groupsOf([...new Set(own.flat())], (text) => holdersOf(text).join());
  const timed = rows.flatMap(([{ problem }], k) => (problem ? [] : [k]));
  const isOfAll = ([text]: readonly string[]): boolean =>
    timed.length > 0 && timed.every((k) => own[k].includes(text));
  const [shared, marked] = [
    groups.filter(isOfAll).flat(),
    groups.filter((group) => !isOfAll(group)),
  ];
  const start = hasNames ? sharedStart(rows.map(([{ text }]) => text)) : '';
  const whose =
    rows.length === 1
      ? 'This row'
      : timed.length < rows.length
        ? 'All rows with a time'
        : 'All rows';
  return {
    rows: rows.map(([{ text, numbers, remark, mark }, ...rest], k) => {
      const letters = marked.flatMap(([first], n) => (own[k].includes(first) ? [letterOf(n)] : []));
      return [
        {
          text: text.slice(start.length),
          numbers,
          remark,
          mark: mark ?? (letters.join(',') || undefined),
        },
        ...rest,
      ];
    }),
    notes: [
      ...(start ? [`All names begin with ${named(start)}.`] : []),
      ...(shared.length > 0 ? [`${whose}: ${sentence(shared)}`] : []),
      ...marked.map((group, n) => `[${letterOf(n)}] ${sentence(group)}`),
    ],
  };
}
