// report.tex: the whole report as an article.
import { ARTICLE_MARK } from '../folder.js';
import { latexListing, latexText } from '../formats/latex-text.js';
import type { Section } from '../sections.js';
import type { Block } from './blocks.js';
import { bylineOf, outlineOf } from './outline.js';

/** Tables and figures stay where they are put. As floats they would drift behind the text, onto pages of their own. */
const IN_PLACE = ['table', 'figure'].map(
  (name) =>
    `\\renewenvironment{${name}}[1][]{\\par\\medskip\\begin{minipage}{\\linewidth}\\def\\@captype{${name}}}{\\end{minipage}\\par\\medskip}`,
);

function spell(block: Block): string {
  switch (block.kind) {
    case 'paragraph':
      return latexText(block.text);
    case 'verdict':
      return `${latexText(block.text)} \\hyperlink{${block.anchor}}{\\underline{See Correctness.}}`;
    case 'heading':
      return `\\${'sub'.repeat(block.level - 1)}section*{${block.anchor ? `\\hypertarget{${block.anchor}}{}` : ''}\\raggedright ${latexText(block.text)}}`;
    case 'list': {
      const name = block.isNumbered ? 'enumerate' : 'itemize';
      const items = block.items.map((item) => `\\item{} ${latexText(item)}`);
      return [
        `\\begin{${name}}\\setlength{\\itemsep}{0pt}\\setlength{\\parskip}{2pt}`,
        ...items,
        `\\end{${name}}`,
      ].join('\n');
    }
    case 'code':
      return latexListing(block.text);
    case 'table':
      return `\\input{tables/${block.table.id}.tex}`;
    case 'chart':
      return `\\input{charts/${block.chart.id}.tex}`;
    case 'picture':
      return `\\begin{figure}\\centering\n\\includegraphics[width=0.8\\linewidth,height=0.22\\textheight,keepaspectratio]{${block.file}}\n\\caption{${latexText(block.caption)}}\n\\end{figure}`;
    case 'together':
      return `\\bigskip\\begin{minipage}{\\linewidth}\\setlength{\\parskip}{0.5em}\n${block.blocks.map(spell).join('\n\n')}\n\\end{minipage}`;
  }
}

/** It has no reference to resolve, so one pass of pdflatex is enough. */
export function toArticle(title: string, sections: readonly Section[], hasCharts: boolean): string {
  const { author, date } = bylineOf(sections);
  const preamble = [
    ARTICLE_MARK,
    '\\documentclass[a4paper]{article}',
    '\\usepackage[margin=22mm]{geometry}',
    '\\usepackage{booktabs,graphicx}',
    '\\usepackage[hidelinks,bookmarks=false]{hyperref}',
    '\\makeatletter',
    ...IN_PLACE,
    '\\makeatother',
    '\\setlength{\\parindent}{0pt}\\setlength{\\parskip}{0.5em}\\sloppy\\setlength{\\emergencystretch}{8em}\\raggedbottom',
    '\\begin{document}',
    `{\\centering{\\LARGE ${latexText(title)}\\par}\\medskip ${[author, date].flatMap((text) => (text ? latexText(text) : [])).join('\\par ')}\\par}\\bigskip`,
  ];
  return `${[preamble.join('\n'), ...outlineOf(sections, hasCharts).map(spell), '\\end{document}'].join('\n\n')}\n`;
}
