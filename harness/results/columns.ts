// The columns of the main table that a user may pick.
import type { Study } from '../settings/catalogue.js';
import { choiceOf, listOf, textOf } from '../settings/values.js';
import type { Results } from './schema.js';

export const COLUMNS = [
  'rank',
  'time',
  'spread',
  'less',
  'speedup',
  'step',
  'rate',
  'limit',
  'check',
] as const;

export const USUAL_COLUMNS: readonly string[] = ['rank', 'time', 'speedup', 'check'];

/** People type a column as its heading spells it. */
const HEADINGS: Partial<Record<string, string>> = {
  'speed-up': 'speedup',
  '% less': 'less',
  'mpx/s': 'rate',
};

/** How the study wants its reports to look. It has only the fields that the study sets. */
export function looksIn({ title, columns }: Study): Pick<Results, 'title' | 'columns'> {
  const picked = (columns === undefined ? [] : listOf('columns', columns))
    .filter((name) => name !== 'strategy')
    .map((name) => choiceOf('column', HEADINGS[name.toLowerCase()] ?? name, [...COLUMNS, 'all']));
  return {
    ...(title !== undefined && { title: textOf(title) }),
    ...(columns !== undefined && { columns: picked.includes('all') ? [...COLUMNS] : picked }),
  };
}
