// report.md: the whole report in Markdown.
import { markdownCode, markdownText, toMarkdown } from '../formats/markdown.js';
import type { Section } from '../sections.js';
import type { Block } from './blocks.js';
import { bylineOf, outlineOf } from './outline.js';

function spell(block: Block): string {
  switch (block.kind) {
    case 'paragraph':
      return markdownText(block.text);
    case 'verdict':
      return `${markdownText(block.text)} [See Correctness.](#correctness)`;
    case 'heading':
      return `${'#'.repeat(block.level + 1)} ${markdownText(block.text)}`;
    case 'list':
      return block.items
        .map((item, k) => `${block.isNumbered ? `${k + 1}.` : '-'} ${markdownText(item)}`)
        .join('\n');
    case 'code':
      return markdownCode(block.text);
    case 'table':
      return toMarkdown(block.table).trimEnd();
    case 'chart':
      return `![${markdownText(block.chart.title)}](charts/${block.chart.id}.png)`;
    case 'picture':
      return `![${markdownText(block.caption)}](${block.file})`;
    case 'together':
      return block.blocks.map(spell).join('\n\n');
  }
}

export function toMarkdownReport(
  title: string,
  sections: readonly Section[],
  hasCharts: boolean,
): string {
  const { author, date } = bylineOf(sections);
  const byline = author ? [markdownText(`${author}, ${date}`)] : [];
  return `${[`# ${markdownText(title)}`, ...byline, ...outlineOf(sections, hasCharts).map(spell)].join('\n\n')}\n`;
}
