// The output is ASCII, and needs only booktabs and graphicx, so it compiles under any engine.
import type { Cell, Table } from '../tables/model.js';
import { oneLine } from './plain.js';

const SIGNS: Partial<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\texttt{\\char34}',
  '`': '\\`{}',
  // After \\ or a rule, these two would be read as its arguments.
  '[': '{[}',
  '*': '{*}',
  '×': '$\\times$',
  '±': '$\\pm$',
  '−': '$-$',
  '≥': '$\\geq$',
  '²': '$^2$',
  µ: '$\\mu$',
  '–': '--',
  '†': '$^\\dagger$',
  '…': '\\ldots{}',
  ß: '\\ss{}',
  ø: '\\o{}',
};

/** By combining character. */
const ACCENTS: Partial<Record<string, string>> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030c': 'v',
  '\u0327': 'c',
};

function spell(sign: string): string {
  if (SIGNS[sign]) return SIGNS[sign];
  if (/[&%$#_{}]/.test(sign)) return `\\${sign}`;
  if (/[ -~]/.test(sign)) return sign;
  const [letter, accent, more] = sign.normalize('NFD');
  if (/[a-z]/i.test(letter) && ACCENTS[accent] && !more) return `\\${ACCENTS[accent]}{${letter}}`;
  return `{[}U+${sign.codePointAt(0)!.toString(16).toUpperCase()}]`;
}

export function latexText(text: string): string {
  return [...oneLine(text).normalize('NFC')]
    .map((sign, k, all) => (sign === '-' && all[k + 1] === '-' ? '-{}' : spell(sign)))
    .join('');
}

/** Remarks get a line of their own, or the longest would widen the whole table. */
function linesOf(row: readonly Cell[]): string[] {
  const remarks = row.flatMap(({ remark }) =>
    remark ? [`\\multicolumn{${row.length}}{l}{\\quad\\scriptsize ${latexText(remark)}}`] : [],
  );
  return [row.map(({ text }) => latexText(text)).join(' & '), ...remarks].map(
    (line) => `${line} \\\\`,
  );
}

export function toLatex({ title, columns, rows, notes }: Table): string {
  return [
    '% Needs \\usepackage{booktabs,graphicx}.',
    '\\begin{table}[htbp]',
    '\\centering',
    `\\caption{${latexText(title)}}`,
    '\\smallskip\\setlength{\\tabcolsep}{4pt}',
    '\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%',
    `\\begin{tabular}{${columns.map(({ fields }) => (fields ? 'r' : 'l')).join('')}}`,
    '\\toprule',
    `${columns.map((column) => latexText(column.title)).join(' & ')} \\\\`,
    '\\midrule',
    ...rows.flatMap(linesOf),
    '\\bottomrule',
    '\\end{tabular}}',
    ...notes.map((note) => `\\par\\smallskip{\\raggedright\\footnotesize ${latexText(note)}\\par}`),
    '\\end{table}',
    '',
  ].join('\n');
}

export function latexDocument(tables: readonly Table[]): string {
  return [
    '\\documentclass{article}',
    '\\usepackage{booktabs,graphicx}',
    '\\begin{document}',
    // LaTeX holds only so many floats that it has not placed.
    ...tables.map((table, k) => toLatex(table) + (k % 8 === 7 ? '\\clearpage\n' : '')),
    '\\end{document}',
    '',
  ].join('\n');
}
