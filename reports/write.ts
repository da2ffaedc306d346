// Writes every report of some runs into a folder.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseResults } from '../harness/results/file.js';
import type { Case, Results } from '../harness/results/schema.js';
import { toArticle } from './document/article.js';
import { toMarkdownReport } from './document/markdown.js';
import { prefixOf, sceneFile } from './document/outline.js';
import { chartFiles, type Files, tableFiles, withCanvas, writeFiles } from './files.js';
import {
  checkNoneOfTheUsers,
  checkNoOtherRun,
  isForeignArticle,
  PAGE_TITLE,
  reportFilesIn,
} from './folder.js';
import { toCsv } from './formats/csv.js';
import { toActionBenchmark, toBencher } from './formats/dashboards.js';
import { latexDocument } from './formats/latex.js';
import { pageOf } from './page/page.js';
import { differencesPng, scenePng } from './pictures/small.js';
import { sectionsOf } from './sections.js';
import { casesTable } from './tables/cases.js';
import { differencesFile, distinctFaults } from './words/warnings.js';

type Outcome = Pick<Case, 'status' | 'strategy'>;

async function differencesOf(cases: readonly Outcome[], prefix = ''): Promise<Files> {
  const files: Files = new Map();
  for (const [k, c] of distinctFaults(cases).entries()) {
    if (c.status === 'wrong' && c.diagnosis)
      files.set(differencesFile(k, prefix), await differencesPng(c.diagnosis));
  }
  return files;
}

export async function writeDifferences(cases: readonly Outcome[], folder: string): Promise<void> {
  writeFiles(await differencesOf(cases), folder);
}

export interface ReportSettings {
  /** Of several runs together. A single run has its own. */
  readonly title?: string;
  readonly onRemark?: (text: string) => void;
}

/** Returns the paths of the files. */
export async function writeReports(
  given: readonly Results[],
  folder: string,
  settings: ReportSettings = {},
): Promise<string[]> {
  // As if read from their files, so that `report` writes exactly what `bench` did.
  const runs = given.map((results) => parseResults(JSON.stringify(results), 'What was given'));
  checkNoneOfTheUsers(folder);
  checkNoOtherRun(folder, runs);
  const {
    title = (runs.length === 1 && runs[0].title) || PAGE_TITLE,
    onRemark = (text) => process.emitWarning(text),
  } = settings;
  const sections = sectionsOf(runs.length === 1 && settings.title ? [{ ...runs[0], title }] : runs);
  const tables = sections.flatMap((section) => section.tables);
  const charts = await withCanvas(onRemark, () =>
    chartFiles(sections.flatMap((section) => section.charts)),
  );
  const files: Files = new Map([
    ['report.html', await pageOf(title, sections)],
    ['report.md', toMarkdownReport(title, sections, !!charts)],
    ['report.tex', toArticle(title, sections, !!charts)],
    ['tables.tex', latexDocument(tables)],
    ['cases.csv', toCsv(casesTable(runs))],
    ...tableFiles(tables),
    ...(charts ?? []),
  ]);
  if (runs.length === 1) {
    files.set('github-action-benchmark.json', toActionBenchmark(runs[0]));
    files.set('bencher.json', toBencher(runs[0]));
  }
  for (const [k, { cases, scenes }] of runs.entries()) {
    const prefix = prefixOf(k, runs.length);
    for (const file of await differencesOf(cases, prefix)) files.set(...file);
    for (const [n, scene] of scenes.entries())
      files.set(sceneFile(n, prefix), await scenePng(scene));
  }
  // A student's own report.tex may stand beside a run, since only later releases write that name.
  if (isForeignArticle(folder)) {
    files.set('mandelbench-report.tex', files.get('report.tex')!).delete('report.tex');
    onRemark(`${folder} has a report.tex that no run wrote, so ours is mandelbench-report.tex.`);
  }

  const written = writeFiles(files, folder);
  // A chart of an earlier run must not pass for one of this.
  for (const name of reportFilesIn(folder)) if (!files.has(name)) rmSync(join(folder, name));
  return written;
}
