// Tables and figures for LaTeX. They need only booktabs and graphicx, so any document can \input them.
import type { Chart } from '../charts/model.js';
import { type Cell, type Column, shown, type Table } from '../tables/model.js';
import { latexCode, latexText } from './latex-text.js';
import { wrap } from './plain.js';

/** A page holds this many lines of a table, with its caption and notes. */
const MOST_LINES = 30;
const REMARK_WIDTH = 110;

function cellText({ text, mark }: Cell, { isCode }: Column): string {
  return isCode ? latexCode(text) : latexText(text) + (mark ? `$^{\\mathrm{${mark}}}$` : '');
}

/** Remarks get lines of their own, or the longest would widen the whole table. */
function linesOf(row: readonly Cell[], columns: readonly Column[]): string[] {
  const remarks = row.flatMap(({ remark }, k) =>
    (remark ? wrap(remark, REMARK_WIDTH * (k === 0 ? 1 : 0.7), ({ length }) => length) : []).map(
      (line) =>
        `${'& '.repeat(k)}\\multicolumn{${row.length - k}}{l}{\\quad\\scriptsize ${latexText(line)}}`,
    ),
  );
  return [row.map((cell, k) => cellText(cell, columns[k])).join(' & '), ...remarks].map(
    (line) => `${line} \\\\`,
  );
}

/** A long table goes on in further floats, which unlike a longtable can also be shrunk to fit. */
export function toLatex(table: Table): string {
  const { id, title, columns, rows, notes } = shown(table);
  const parts: string[][] = [[]];
  for (const lines of rows.map((row) => linesOf(row, columns))) {
    if (parts.at(-1)!.length + lines.length > MOST_LINES) parts.push([]);
    parts.at(-1)!.push(...lines);
  }
  const floats = parts.flatMap((lines, k) => [
    '\\begin{table}[htbp]',
    '\\centering',
    k === 0
      ? `\\caption{${latexText(title)}}\\label{tab:${id}}`
      : `\\addtocounter{table}{-1}\\caption[]{${latexText(title)} (continued)}`,
    '\\smallskip\\setlength{\\tabcolsep}{4pt}',
    '\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%',
    `\\begin{tabular}{${columns.map(({ fields }) => (fields ? 'r' : 'l')).join('')}}`,
    '\\toprule',
    `${columns.map((column) => latexText(column.title)).join(' & ')} \\\\`,
    '\\midrule',
    ...lines,
    '\\bottomrule',
    '\\end{tabular}}',
    ...(k === parts.length - 1 ? notes : []).map(
      (note, n) =>
        `\\par${n === 0 ? '\\smallskip' : ''}{\\raggedright\\footnotesize ${latexText(note)}\\par}`,
    ),
    '\\end{table}',
    // LaTeX holds only so many floats that it has not placed.
    ...(k % 8 === 7 ? ['\\clearpage'] : []),
  ]);
  return ['% Needs \\usepackage{booktabs,graphicx}.', ...floats, ''].join('\n');
}

export function toLatexFigure({ id, title, subtitle }: Chart): string {
  return [
    "% Needs \\usepackage{graphicx}, and from another folder \\graphicspath{{THE RUN'S FOLDER/}}.",
    '\\begin{figure}[htbp]',
    '\\centering',
    `\\includegraphics[width=\\linewidth,height=0.6\\textheight,keepaspectratio]{charts/${id}.pdf}`,
    `\\caption{${latexText(`${title}: ${subtitle}`)}.}\\label{fig:${id}}`,
    '\\end{figure}',
    '',
  ].join('\n');
}

export function latexDocument(tables: readonly Table[]): string {
  return [
    '\\documentclass{article}',
    '\\usepackage{booktabs,graphicx}',
    '\\begin{document}',
    ...tables.map((table, k) => toLatex(table) + (k % 4 === 3 ? '\\clearpage\n' : '')),
    '\\end{document}',
    '',
  ].join('\n');
}
