// Users' text reaches every format. None lets it move a cursor, or reverse what follows.
import type { Cell } from '../tables/model.js';

export function withoutControls(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

export function oneLine(text: string): string {
  return withoutControls(text.replace(/\s*[\r\n\t]\s*/g, ' '));
}

export const withMark = ({ text, mark }: Cell): string => (mark ? `${text} [${mark}]` : text);

export function withRemark(cell: Cell): string {
  const remark = [...(cell.footnotes ?? []), cell.remark].filter(Boolean).join('; ');
  return remark ? `${withMark(cell)} (${remark})` : withMark(cell);
}

/** Breaks at spaces, and within a word that is wider than a line: after a sign such as _ or /, if it has one. */
export function wrap(text: string, width: number, measure: (text: string) => number): string[] {
  if (measure(text) <= width) return [text];
  const lines = [''];
  for (const word of text.split(' ')) {
    const line = lines.pop()!;
    if (line && measure(`${line} ${word}`) <= width) {
      lines.push(`${line} ${word}`);
      continue;
    }
    lines.push(...(line ? [line, ''] : ['']));
    if (measure(word) <= width) lines[lines.length - 1] = word;
    else
      for (const letter of word
        .split(/(?<=[_/:@.-])/)
        .flatMap((part) => (measure(part) <= width ? [part] : [...part]))) {
        if (lines.at(-1) && measure(lines.at(-1) + letter) > width) lines.push('');
        lines[lines.length - 1] += letter;
      }
  }
  return lines;
}
