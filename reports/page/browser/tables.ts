// Sorting and copying.
import { toLatex } from '../../formats/latex.js';
import { toMarkdown } from '../../formats/markdown.js';
import type { Table } from '../../tables/model.js';
import { button, element } from './dom.js';
import { remember, state } from './state.js';

/** A page that is not served securely has no clipboard API. */
async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const focused = document.activeElement as HTMLElement | null;
    const field = document.body.appendChild(element('textarea', { value: text }));
    field.select();
    const copied = document.execCommand('copy');
    field.remove();
    focused?.focus();
    return copied;
  }
}

export function enliven(figure: HTMLElement, table: Table): void {
  const body = figure.querySelector('tbody')!;
  const headings = [...figure.querySelectorAll('th')];
  const rows = table.rows.map((cells, k) => ({ cells, node: body.rows[k] }));

  const sort = (): void => {
    const sorting = state.sortings[table.id];
    const column = table.columns.findIndex(({ title }) => title === sorting?.column);
    if (column < 0) return;
    const sign = sorting!.isDescending ? -1 : 1;
    for (const heading of headings) heading.removeAttribute('aria-sort');
    headings[column].setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
    rows.sort(({ cells: { [column]: a } }, { cells: { [column]: b } }) => {
      if (!table.columns[column].fields)
        return sign * a.text.localeCompare(b.text, 'en', { numeric: true });
      // A case without a number stays last, either way.
      return a.numbers && b.numbers
        ? sign * (a.numbers[0] - b.numbers[0])
        : Number(!a.numbers) - Number(!b.numbers);
    });
    body.append(...rows.map(({ node }) => node));
  };
  const sortBy = (k: number): void => {
    state.sortings[table.id] = {
      column: table.columns[k].title,
      isDescending: headings[k].ariaSort === 'ascending',
    };
    remember();
    sort();
  };
  sort();
  headings.forEach((heading, k) =>
    heading.replaceChildren(button(table.columns[k].title, () => sortBy(k))),
  );

  const status = element('span', { className: 'note', role: 'status' });
  const copyAs = (name: string, spell: (table: Table) => string): HTMLElement =>
    button(`Copy as ${name}`, () => {
      const text = spell({ ...table, rows: rows.map(({ cells }) => cells) });
      void copy(text).then(
        (copied) =>
          (status.textContent = copied ? `Copied as ${name}.` : 'The browser would not copy.'),
      );
    });
  figure.append(
    element(
      'div',
      { className: 'actions' },
      copyAs('Markdown', toMarkdown),
      copyAs('LaTeX', toLatex),
      status,
    ),
  );
}
