// Results go to stdout. Progress and remarks go to stderr.
import { createRequire } from 'node:module';
import { isAbsolute, relative } from 'node:path';
import type CliProgress from 'cli-progress';
import { oneLine, withoutControls } from '../reports/formats/plain.js';
import type { Screen } from '../reports/formats/terminal.js';

export const screen: Screen = {
  width: process.stdout.isTTY ? Math.max(60, process.stdout.columns || 100) : 100,
  styled: process.stdout.isTTY && process.stdout.hasColors(),
};

const stdout = process.stdout.write.bind(process.stdout);

export function print(text: string): void {
  stdout(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** For the commands that run a user's strategy in their own process. */
export function keepStdoutClean(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

/** As short as the user could type it. */
export function shortPath(path: string): string {
  const short = relative('.', path) || '.';
  return short.startsWith('..') || isAbsolute(short) ? path : short;
}

let bar: CliProgress.SingleBar | undefined;

export function endProgress(): void {
  bar?.stop();
  bar = undefined;
}

export function remark(text: string): void {
  endProgress();
  console.error(withoutControls(text));
}

const warned = new Set<string>();

/** Many cases may share one trouble, which is told once. */
export function warn(text: string): void {
  if (!warned.has(text)) remark(`Warning: ${text}`);
  warned.add(text);
}

/** On a terminal only. */
export function showProgress(share: number, msLeft: number, doing: string): void {
  if (!process.stderr.isTTY) return;
  if (!bar) {
    const { SingleBar, Presets } = createRequire(import.meta.url)(
      'cli-progress',
    ) as typeof CliProgress;
    const format = '{bar} {percentage}%, {left} left  {doing}';
    bar = new SingleBar(
      { format, barsize: 24, clearOnComplete: true, linewrap: true },
      Presets.shades_classic,
    );
    bar.start(1, 0, { left: '…', doing: '' });
  }
  const seconds = Math.ceil(msLeft / 1000);
  const left = seconds < 100 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
  bar.update(share, { left, doing: oneLine(doing) });
}

/** For work that goes at an even pace. */
export function steadyProgress(doing: string): (share: number) => void {
  const start = performance.now();
  return (share) => showProgress(share, ((performance.now() - start) * (1 - share)) / share, doing);
}
