// The source of the user's kernels: each file once, without the lines that none of its kernels needs.
import type { Results } from '../../harness/results/schema.js';
import { groupsOf } from '../../system/lists.js';

const MOST_LINES = 150;

export function listingsOf({ strategies, cases }: Results): { title: string; text: string }[] {
  const files = strategies
    .filter(({ name, builtIn }) => !builtIn && cases.some(({ strategy }) => strategy === name))
    .flatMap((record) =>
      record.sources.map((source, k) => ({
        ...source,
        record,
        unused: (k === 0 && record.unusedLines) || [],
      })),
    );
  return groupsOf(files, ({ text }) => text).map((same) => {
    const isNeeded = (_: string, k: number): boolean =>
      same.some(({ unused }) => !unused.some(([first, last]) => first <= k + 1 && k + 1 <= last));
    const [{ file, text, record }] = same;
    const lines = text
      .split(/\r\n?|\n/)
      .filter(isNeeded)
      .join('\n')
      .replace(/\n\s*\n/g, '\n\n')
      .trim()
      .split('\n');
    const rest =
      lines.length > MOST_LINES
        ? [`… and ${lines.length - MOST_LINES} more lines, which report.html has.`]
        : [];
    const version = record.commit
      ? `, at ${record.commit.id.slice(0, 7)}: ${record.commit.subject}`
      : record.earlierVersionOf
        ? `, as in ${record.name}`
        : '';
    const place = record.file && !record.file.includes(file) ? `${record.file}: ` : '';
    return {
      title: place + file + version,
      text: [...lines.slice(0, MOST_LINES), ...rest].join('\n'),
    };
  });
}
