// The one model of a table. The terminal, Markdown, CSV, LaTeX and HTML only spell it.
import type { Case, Timed } from '../../harness/results/schema.js';
import type { Estimate } from '../../harness/statistics/estimate.js';
import { timeOf } from '../../harness/statistics/speedups.js';
import { notesOnMarks, STATUS } from '../words/names.js';
import { duration } from '../words/numbers.js';
import { isTimed } from '../../harness/results/cases.js';
import { saidOnce } from './once.js';
import type { Cell } from './cell.js';

export type { Cell };

export interface Column {
  readonly title: string;
  /** The CSV's names for the numbers of its cells. A column without any is text. */
  readonly fields?: readonly string[];
  /** Its cells are source code, whose spaces count. */
  readonly isCode?: boolean;
  /** Only the CSV has it. */
  readonly isHidden?: boolean;
}

export interface Table {
  /** Ours, never a user's text: files are named after it. */
  readonly id: string;
  readonly title: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
  readonly notes: readonly string[];
}

/** A column, and how to get its cell from an item. */
export interface Field<T> extends Column {
  cell(item: T): Cell | string | undefined;
  /** Left out if no row has anything in it. */
  readonly optional?: boolean;
}

export function tabulate<T>(
  items: readonly T[],
  fields: readonly Field<NoInfer<T>>[],
): Pick<Table, 'columns' | 'rows'> {
  const used = fields.filter((field) => !field.optional || items.some((item) => field.cell(item)));
  const toCell = (cell: Cell | string = ''): Cell =>
    typeof cell === 'string' ? { text: cell } : cell;
  return {
    columns: used.map(({ title, fields, isCode, isHidden }) => ({
      title,
      fields,
      isCode,
      isHidden,
    })),
    rows: items.map((item) => used.map((field) => toCell(field.cell(item)))),
  };
}

/** The table as people see it. */
export function shown<T extends Pick<Table, 'columns' | 'rows'> & Partial<Table>>(table: T): T {
  const isShown = (_: unknown, k: number): boolean => !table.columns[k].isHidden;
  const { rows, notes } = saidOnce(table.rows, table.columns[0]?.title === 'strategy');
  return {
    ...table,
    columns: table.columns.filter(isShown),
    rows: rows.map((row) => row.filter(isShown)),
    notes: [...notes, ...(table.notes ?? [])],
  };
}

export function numberCell(n: number | undefined, spell: (n: number) => string): Cell | undefined {
  return n === undefined ? undefined : { text: spell(n), numbers: [n] };
}

export function withInterval(field: string): string[] {
  return [field, `${field}_low`, `${field}_high`];
}

export function estimateCell(
  estimate: Estimate,
  spell: (estimate: Estimate) => string,
  mark = '',
): Cell {
  return { text: spell(estimate) + mark, numbers: [estimate.value, estimate.low, estimate.high] };
}

/** The time of a case, or why it has none. */
export function timeCell(c: Case | undefined): Cell | string | undefined {
  return c && isTimed(c) ? estimateCell(timeOf(c), duration) : c && STATUS[c.status];
}

export function ifTimed<R>(cell: (c: Timed) => R): (c: Case) => R | undefined {
  return (c) => (isTimed(c) ? cell(c) : undefined);
}

export function markNotes({ rows }: Pick<Table, 'rows'>): string[] {
  return notesOnMarks(rows.flat().flatMap(({ text, numbers }) => (numbers ? [text] : [])));
}
