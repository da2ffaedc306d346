import stringWidth from 'string-width';
import { type Cell, shown, type Table } from '../tables/model.js';
import { withMark, oneLine, withoutControls, wrap } from './plain.js';
import { quoted } from '../words/marks.js';

export interface Screen {
  readonly width: number;
  readonly styled: boolean;
}

export const PIPE: Screen = { width: 100, styled: false };

const NARROWEST_TEXT = 14;

export function bold(text: string, { styled }: Screen): string {
  return styled ? `\x1b[1m${text}\x1b[22m` : text;
}

function dim(text: string, { styled }: Screen): string {
  return styled ? `\x1b[2m${text}\x1b[22m` : text;
}

/** Keeps the text's own line breaks, which a compiler's errors need. */
export function paragraph(text: string, { width }: Screen, indent = ''): string {
  return withoutControls(quoted(text))
    .split('\n')
    .flatMap((line) => wrap(line, width - indent.length, stringWidth))
    .map((line) => indent + line)
    .join('\n');
}

/** Narrows the gaps of a table of many columns, then its widest text. Numbers are never broken. */
function layOut({ columns, rows }: Table, screen: Screen): { widths: number[]; gap: string } {
  const widths = columns.map(({ title }, k) =>
    Math.max(stringWidth(title), ...rows.map((row) => stringWidth(oneLine(withMark(row[k]))))),
  );
  const excess = (gap: number): number =>
    widths.reduce((sum, width) => sum + width + gap, -gap) - screen.width;
  const gap = excess(2) > 0 && columns.length > 8 ? 1 : 2;
  const textWidths = widths.map((width, k) => (columns[k].fields ? 0 : width));
  const widest = textWidths.indexOf(Math.max(...textWidths));
  if (excess(gap) > 0 && textWidths[widest] > NARROWEST_TEXT)
    widths[widest] = Math.max(NARROWEST_TEXT, widths[widest] - excess(gap));
  return { widths, gap: ' '.repeat(gap) };
}

export function toTerminal(whole: Table, screen: Screen = PIPE): string {
  const table = shown(whole);
  const { widths, gap } = layOut(table, screen);
  const spell = (cells: readonly Cell[]): string[] => {
    const wrapped = cells
      .map(withMark)
      .map((text, k) =>
        table.columns[k].isCode
          ? wrap(oneLine(text).replaceAll(' ', '\0'), widths[k], ({ length }) => length).map(
              (line) => line.replaceAll('\0', ' '),
            )
          : wrap(oneLine(text), widths[k], stringWidth),
      );
    const pad = (text: string, k: number): string => {
      const space = ' '.repeat(Math.max(0, widths[k] - stringWidth(text)));
      return table.columns[k].fields ? space + text : text + space;
    };
    const lines = Array.from({ length: Math.max(...wrapped.map(({ length }) => length)) }, (_, n) =>
      wrapped
        .map((own, k) => pad(own[n] ?? '', k))
        .join(gap)
        .trimEnd(),
    );
    const indentOf = (k: number): string =>
      ' '.repeat(
        2 +
          (table.columns[k].isCode
            ? widths.slice(0, k).reduce((sum, width) => sum + width + gap.length, 0)
            : 0),
      );
    const remarks = cells.flatMap(({ remark }, k) =>
      remark
        ? [
            dim(
              paragraph(
                `${table.columns[k].isCode ? '↳ ' : ''}${oneLine(remark)}`,
                screen,
                indentOf(k),
              ),
              screen,
            ),
          ]
        : [],
    );
    return [...lines, ...remarks];
  };
  return [
    bold(paragraph(oneLine(table.title), screen), screen),
    ...spell(table.columns.map(({ title }) => ({ text: title }))),
    dim(widths.map((width) => '-'.repeat(width)).join(gap), screen),
    ...table.rows.flatMap(spell),
    ...table.notes.map((note) => dim(paragraph(note, screen), screen)),
  ].join('\n');
}
