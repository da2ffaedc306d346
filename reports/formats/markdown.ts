import { shown, type Table } from '../tables/model.js';
import { oneLine, withoutControls, withRemark } from './plain.js';
import { spelt, type Style } from '../words/marks.js';

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };

const AROUND: Record<Style, string> = { name: '**', strong: '**', emphasis: '*', code: '`' };

function inStyle(text: string, style?: Style): string {
  if (style === 'code' && !text.includes('`')) return `\`${text}\``;
  const escaped = text
    .replace(/[\\`*_[\]|$#~]/g, '\\$&')
    .replace(/[<>&]/g, (sign) => ENTITIES[sign]);
  return style && style !== 'code' ? AROUND[style] + escaped + AROUND[style] : escaped;
}

export function markdownText(text: string): string {
  return spelt(oneLine(text), inStyle)
    .join('')
    .replace(/^[-+=]/, '\\$&')
    .replace(/^(\d+)([.)]) /, '$1\\$2 ');
}

export function toMarkdown(table: Table): string {
  const { title, columns, rows, notes } = shown(table);
  const cells = [
    columns.map((column) => column.title),
    ...rows.map((row) => row.map(withRemark)),
  ].map((row) =>
    row.map((text) =>
      markdownText(text).replace(/^ +/, (indent) => '&nbsp;'.repeat(indent.length)),
    ),
  );
  const widths = columns.map((_, k) => Math.max(3, ...cells.map((row) => row[k].length)));
  const line = (row: string[]): string =>
    `| ${row.map((text, k) => (columns[k].fields ? text.padStart(widths[k]) : text.padEnd(widths[k]))).join(' | ')} |`;
  const rule = widths.map((width, k) =>
    columns[k].fields ? ':'.padStart(width, '-') : '-'.repeat(width),
  );
  const grid = [cells[0], rule, ...cells.slice(1)].map(line).join('\n');
  return `${[`### ${markdownText(title)}`, grid, ...notes.map(markdownText)].join('\n\n')}\n`;
}

export function markdownCode(text: string): string {
  const fence = '`'.repeat(
    Math.max(2, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length)) + 1,
  );
  return `${fence}\n${withoutControls(text)}\n${fence}`;
}
