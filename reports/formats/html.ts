import { type Cell, shown, type Table } from '../tables/model.js';
import { withoutControls } from './plain.js';
import { spelt, type Style } from '../words/marks.js';

/** Markup that is safe as it stands. Anything else that goes into `markup` is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

export function escapeHtml(text: string): string {
  return withoutControls(text).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (typeof part === 'object') return part.map(sourceOf).join('');
  return part === false || part === undefined ? '' : escapeHtml(String(part));
}

export function markup(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(literals.map((literal, k) => literal + sourceOf(parts[k])).join(''));
}

const TAGS: Record<Style, string> = {
  name: 'code',
  strong: 'strong',
  emphasis: 'em',
  code: 'code',
};

/** A sentence, with its marked parts set apart. */
export function prose(text: string): Markup {
  return markup`${spelt(text, (part, style) => (style ? new Markup(`<${TAGS[style]}>${escapeHtml(part)}</${TAGS[style]}>`) : part))}`;
}

export function toHtml(table: Table): Markup {
  const { id, title, columns, rows, notes } = shown(table);
  const kindOf = (k: number): string =>
    columns[k].title === 'rank'
      ? 'number rank'
      : columns[k].fields
        ? 'number'
        : columns[k].isCode
          ? 'code'
          : 'text';
  const cell = ({ text, remark, mark }: Cell, k: number): Markup =>
    markup`<td class="${kindOf(k)}">${text}${mark && markup`<sup> ${mark}</sup>`}${remark && markup`<small>${remark}</small>`}</td>`;
  return markup`<figure class="table" id="table-${id}">
<figcaption>${title}</figcaption>
<div class="scroll" tabindex="0" role="region" aria-label="${title}"><table>
<thead><tr>${columns.map((column, k) => markup`<th scope="col" class="${kindOf(k)}">${column.title}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map(cell)}</tr>\n`)}</tbody>
</table></div>
${notes.map((note) => markup`<p class="note">${prose(note)}</p>`)}
</figure>`;
}
