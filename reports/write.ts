// Writes every report of some runs into a folder.
import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseResults } from '../harness/results/file.js';
import { writeWhole } from '../system/draft.js';
import type { Case, Results } from '../harness/results/schema.js';
import { ensureWritable } from '../system/folders.js';
import { toPng, toSvg } from './charts/files.js';
import { checkNoneOfTheUsers, checkNoOtherRun, PAGE_TITLE, reportFilesIn } from './folder.js';
import { toCsv } from './formats/csv.js';
import { toActionBenchmark, toBencher } from './formats/dashboards.js';
import { latexDocument, toLatex } from './formats/latex.js';
import { markdownText, toMarkdown } from './formats/markdown.js';
import { pageOf } from './page/page.js';
import { differencesPng } from './pictures/small.js';
import { type Section, sectionsOf } from './sections.js';
import { casesTable } from './tables/cases.js';
import { methodOf } from './words/method.js';
import { machineFacts } from './words/names.js';
import { differencesFile, distinctFaults } from './words/warnings.js';

type Files = Map<string, string | Uint8Array>;

function markdownOf({
  title = PAGE_TITLE,
  results,
  findings,
  warnings,
  tables,
  charts,
}: Section): string {
  const list = (items: readonly string[]): string =>
    items.map((item) => `- ${markdownText(item)}`).join('\n');
  const about = results && [
    '## Machine and method',
    list(machineFacts(results.environment).map((fact) => fact.join(': '))),
    ...methodOf(results).map(markdownText),
    'To repeat the run:',
    results.command.replace(/^/gm, '    '),
  ];
  return [
    `# ${title}`,
    ...findings.map(markdownText),
    ...(warnings.length > 0 ? ['## What to distrust', list(warnings)] : []),
    '## Tables and charts',
    ...tables.map((table) => toMarkdown(table).trimEnd()),
    ...charts.map((chart) => `![${markdownText(chart.title)}](charts/${chart.id}.png)`),
    ...(about ?? []),
  ].join('\n\n');
}

async function differencesOf(
  cases: readonly Pick<Case, 'status' | 'strategy'>[],
  prefix = '',
): Promise<Files> {
  const files: Files = new Map();
  for (const [k, c] of distinctFaults(cases).entries()) {
    if (c.status === 'wrong' && c.diagnosis)
      files.set(differencesFile(k, prefix), await differencesPng(c.diagnosis));
  }
  return files;
}

function writeAll(files: Files, folder: string): string[] {
  for (const own of new Set([...files.keys()].map(dirname))) ensureWritable(join(folder, own));
  for (const [name, contents] of files) writeWhole(join(folder, name), contents);
  return [...files.keys()].map((name) => join(folder, name));
}

export async function writeDifferences(
  cases: readonly Pick<Case, 'status' | 'strategy'>[],
  folder: string,
): Promise<void> {
  writeAll(await differencesOf(cases), folder);
}

/** Returns the paths of the files. */
export async function writeReports(given: readonly Results[], folder: string): Promise<string[]> {
  // As if read from their files, so that `report` writes exactly what `bench` did.
  const runs = given.map((results) => parseResults(JSON.stringify(results), 'What was given'));
  checkNoneOfTheUsers(folder);
  checkNoOtherRun(folder, runs);
  const sections = sectionsOf(runs);
  const tables = sections.flatMap((section) => section.tables);
  const files: Files = new Map([
    ['report.html', await pageOf(sections)],
    ['report.md', `${sections.map(markdownOf).join('\n\n')}\n`],
    ['tables.tex', latexDocument(tables)],
    ['cases.csv', toCsv(casesTable(runs))],
  ]);
  if (runs.length === 1) {
    files.set('github-action-benchmark.json', toActionBenchmark(runs[0]));
    files.set('bencher.json', toBencher(runs[0]));
  }
  for (const table of tables) {
    for (const [ending, spell] of Object.entries({ md: toMarkdown, csv: toCsv, tex: toLatex }))
      files.set(`tables/${table.id}.${ending}`, spell(table));
  }
  for (const chart of sections.flatMap((section) => section.charts)) {
    files.set(`charts/${chart.id}.png`, toPng(chart)).set(`charts/${chart.id}.svg`, toSvg(chart));
  }
  for (const [k, { cases }] of runs.entries()) {
    for (const file of await differencesOf(cases, runs.length > 1 ? `run-${k + 1}-` : ''))
      files.set(...file);
  }
  const written = writeAll(files, folder);
  // A chart of an earlier run must not pass for one of this.
  for (const name of reportFilesIn(folder)) if (!files.has(name)) rmSync(join(folder, name));
  return written;
}
