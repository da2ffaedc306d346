import type { Table } from '../tables/model.js';
import { oneLine, withRemark } from './plain.js';

/** A spreadsheet runs a field that starts with = + - or @, quoted or not. An apostrophe stops that. */
function csvText(text: string): string {
  const inert = oneLine(text).replace(/^(?=\s*[-=+@])/, "'");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Plain numbers, in the unit that the heading names. A case without a time has empty fields. */
export function toCsv({ columns, rows }: Table): string {
  const heading = columns.flatMap(({ title, fields }) => fields ?? [title]).map(csvText);
  const lines = rows.map((row) =>
    row.flatMap((cell, k) => {
      const numberAt = (_: string, n: number): string =>
        cell.numbers
          ? String(
              Number.isInteger(cell.numbers[n])
                ? cell.numbers[n]
                : Number(cell.numbers[n].toPrecision(6)),
            )
          : '';
      const { fields } = columns[k];
      if (!fields) return [csvText(withRemark(cell))];
      return fields.map(numberAt);
    }),
  );
  return [heading, ...lines].map((fields) => `${fields.join(',')}\n`).join('');
}
