// How a study wants its reports to look. The results keep that, since reports are made from them alone.
import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../../system/errors.js';
import { isFile } from '../../system/programs.js';
import { decodeText } from '../../system/text.js';
import type { Study, Value } from '../settings/catalogue.js';
import { pathOf } from '../settings/strategies.js';
import { choiceOf, listOf, refuse, textOf } from '../settings/values.js';
import { COLUMNS } from './columns.js';
import type { Results } from './schema.js';

export const LOOKS = [
  'title',
  'author',
  'notes',
  'columns',
  'only',
  'order',
  'metric',
  'axis',
] as const;

export type Looks = Pick<Results, (typeof LOOKS)[number]>;

const LONGEST_NOTES = 100_000;

/** People type a column as its heading spells it. */
const HEADINGS: Partial<Record<string, string>> = {
  'speed-up': 'speedup',
  '% less': 'less',
  'mpx/s': 'rate',
};

function columnsIn(columns: Value): string[] {
  const picked = listOf('columns', columns)
    .filter((name) => name !== 'strategy')
    .map((name) => choiceOf('column', HEADINGS[name.toLowerCase()] ?? name, [...COLUMNS, 'all']));
  return picked.includes('all') ? [...COLUMNS] : picked;
}

function notesIn(path: Value): string {
  const file = pathOf(path);
  if (!isFile(file)) refuse('notes', path, 'the path of a Markdown file');
  if (statSync(file).size > LONGEST_NOTES) refuse('notes', path, 'a file of at most 100 kB');
  const text = decodeText(readFileSync(file)).replace(/\r\n?/g, '\n');
  if (text.includes('\0'))
    throw new InputError(
      `--notes ${JSON.stringify(path)} is not text: save it as Markdown or plain text.`,
    );
  return text;
}

/** It has only the fields that the study sets. The names of `only` are still to be checked. */
export function looksIn({
  title,
  author,
  notes,
  columns,
  only,
  order,
  metric,
  axis,
}: Study): Looks {
  const chosen = <const T extends string>(flag: string, value: Value, choices: T[]): T =>
    choiceOf(flag, textOf(value).toLowerCase().replace('speed-up', 'speedup'), choices);
  return {
    ...(title !== undefined && { title: textOf(title) }),
    ...(author !== undefined && { author: [author].flat().join(', ') }),
    ...(notes !== undefined && { notes: notesIn(notes) }),
    ...(columns !== undefined && { columns: columnsIn(columns) }),
    ...(only !== undefined && { only: listOf('only', only) }),
    ...(order !== undefined && { order: chosen('order', order, ['speed', 'given']) }),
    ...(metric !== undefined && {
      metric: chosen('metric', metric, ['speedup', 'time', 'first-call']),
    }),
    ...(axis !== undefined && { axis: chosen('axis', axis, ['log', 'linear']) }),
  };
}
