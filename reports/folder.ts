// Which files of a folder are ours to replace.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readResults, RESULTS_FILE } from '../harness/results/file.js';
import { earlierRun } from '../harness/results/folder.js';
import type { Results } from '../harness/results/schema.js';
import type { Study } from '../harness/settings/catalogue.js';
import { InputError } from '../system/errors.js';
import { ensureWritable } from '../system/folders.js';

export const PAGE_TITLE = 'mandelbench report';

export const ARTICLE_MARK =
  '% Written by mandelbench, which writes it again with each report. Edit a copy.';

const AT_THE_TOP = [
  'report.html',
  'report.md',
  'tables.tex',
  'cases.csv',
  'github-action-benchmark.json',
  'bencher.json',
];
const BELOW =
  /^(run-\d+-)?(speedup|files|scene|growth|against|param|prediction|ceilings|profile|scaling|iterations|threads|precision|balance|costs|ladder|throughput|memory|runs|wrong)(-\d+)?\.(md|csv|tex|png|svg|pdf)$/;

/** The files there that have the name of a report. No other is ever written or removed. */
export function reportFilesIn(folder: string): string[] {
  const below = ['tables', 'charts', 'differences', 'pictures']
    .filter((own) => existsSync(join(folder, own)) && statSync(join(folder, own)).isDirectory())
    .flatMap((own) =>
      readdirSync(join(folder, own))
        .filter((name) => BELOW.test(name))
        .map((name) => `${own}/${name}`),
    );
  return [...AT_THE_TOP.filter((name) => existsSync(join(folder, name))), ...below];
}

/** Refuses a folder in which reports would replace files that the user made. */
export function checkNoneOfTheUsers(folder: string): void {
  const files = reportFilesIn(folder);
  const isOurs =
    existsSync(join(folder, RESULTS_FILE)) ||
    (files.includes('report.html') &&
      /<title>mandelbench report<|<meta name="generator" content="mandelbench">/.test(
        readFileSync(join(folder, 'report.html'), 'utf8'),
      ));
  // `verify` writes pictures of differences, and nothing else.
  const foreign = files.find((name) => !name.startsWith('differences/'));
  if (foreign && !isOurs)
    throw new InputError(
      `${folder} has a ${foreign} that no run wrote, and it would be lost: choose another --out.`,
    );
}

export function isForeignArticle(folder: string): boolean {
  const file = join(folder, 'report.tex');
  return existsSync(file) && !readFileSync(file, 'utf8').startsWith(ARTICLE_MARK);
}

export function checkNoOtherRun(folder: string, runs: readonly Results[]): void {
  if (!existsSync(join(folder, RESULTS_FILE))) return;
  const { startedAt, seed } = readResults(folder);
  if (runs.length > 1 || runs[0].startedAt !== startedAt || runs[0].seed !== seed)
    throw new InputError(`${folder} holds another run, and its reports: choose another --out.`);
}

/** Readies the folder for a run. Returns the run that is there, if the study says to resume it. */
export function claimFolder(folder: string, study: Study): Results | undefined {
  checkNoneOfTheUsers(folder);
  const earlier = earlierRun(folder, study);
  ensureWritable(folder);
  return earlier;
}
