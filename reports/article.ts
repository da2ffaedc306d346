// report.tex and report.md: the whole report as a document.
import { groupsOf } from '../system/lists.js';
import { latexText } from './formats/latex-text.js';
import { markdownText, toMarkdown } from './formats/markdown.js';
import type { Section } from './sections.js';
import { methodOf } from './words/method.js';
import { machineFacts } from './words/names.js';
import { ARTICLE_MARK } from './folder.js';

const itemised = (items: readonly string[]): string =>
  [
    '\\begin{itemize}',
    ...items.map((item) => `\\item{} ${latexText(item)}`),
    '\\end{itemize}',
  ].join('\n');

function latexSection(
  { title, results, findings, warnings, tables, charts }: Section,
  hasCharts: boolean,
): string[] {
  const heading = (text: string): string => `\\${title ? 'sub' : ''}section{${text}}`;
  const floats = [
    ...tables.map(({ id }) => ({ id, file: `tables/${id}` })),
    ...(hasCharts ? charts : []).map(({ id }) => ({ id, file: `charts/${id}` })),
  ];
  // A table stands beside the chart of the same name.
  const inputs = groupsOf(floats, ({ id }) => id)
    .flat()
    .map(({ file }, k) => `\\input{${file}.tex}${k % 12 === 11 ? '\\clearpage' : ''}`);
  return [
    ...(title ? [`\\section{${latexText(title)}}`] : []),
    heading('Findings'),
    ...findings.map(latexText),
    ...(warnings.length > 0 ? [heading('What to distrust'), itemised(warnings)] : []),
    ...(results
      ? [
          heading('Method'),
          ...methodOf(results).map(latexText),
          `To repeat the run:\n{\\raggedright\\small\\ttfamily ${latexText(results.command)}\\par}`,
          heading('Machine'),
          itemised(machineFacts(results.environment).map((fact) => fact.join(': '))),
        ]
      : []),
    heading('Tables and figures'),
    'The first table has the main result. The others, and the figures, look at one side of it each.',
    inputs.join('\n'),
    '\\clearpage',
  ];
}

/** It has no reference to resolve, so one pass of pdflatex is enough. */
export function toArticle(title: string, sections: readonly Section[], hasCharts: boolean): string {
  const date = sections.findLast(({ results }) => results)?.results?.startedAt.slice(0, 10) ?? '';
  const preamble = [
    ARTICLE_MARK,
    '\\documentclass[a4paper]{article}',
    '\\usepackage[margin=25mm]{geometry}',
    '\\usepackage{booktabs,graphicx}',
    '\\renewcommand{\\topfraction}{0.95}\\renewcommand{\\textfraction}{0.05}\\renewcommand{\\floatpagefraction}{0.7}',
    '\\setlength{\\parindent}{0pt}\\setlength{\\parskip}{0.5em}\\sloppy',
    `\\title{${latexText(title)}}\\author{}\\date{${latexText(date)}}`,
    '\\begin{document}',
    '\\maketitle',
  ];
  return `${[preamble.join('\n'), ...sections.flatMap((section) => latexSection(section, hasCharts)), '\\end{document}'].join('\n\n')}\n`;
}

export function toMarkdownReport(
  name: string,
  sections: readonly Section[],
  hasCharts: boolean,
): string {
  const list = (items: readonly string[]): string =>
    items.map((item) => `- ${markdownText(item)}`).join('\n');
  const parts = sections.flatMap(({ title, results, findings, warnings, tables, charts }) => [
    ...(title ? [`# ${markdownText(title)}`] : []),
    ...findings.map(markdownText),
    ...(warnings.length > 0 ? ['## What to distrust', list(warnings)] : []),
    '## Charts and tables',
    ...(hasCharts ? charts : []).map(
      (chart) => `![${markdownText(chart.title)}](charts/${chart.id}.png)`,
    ),
    ...tables.map((table) => toMarkdown(table).trimEnd()),
    ...(results
      ? [
          '## Machine and method',
          list(machineFacts(results.environment).map((fact) => fact.join(': '))),
          ...methodOf(results).map(markdownText),
          'To repeat the run:',
          results.command.replace(/^/gm, '    '),
        ]
      : []),
  ]);
  return `${[`# ${markdownText(name)}`, ...parts].join('\n\n')}\n`;
}
