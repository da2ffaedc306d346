import { readResults } from '../../harness/results/file.js';
import { compareRuns, thresholdOf } from '../../harness/statistics/compare.js';
import { markdownText, toMarkdown } from '../../reports/formats/markdown.js';
import { paragraph, toTerminal } from '../../reports/formats/terminal.js';
import { comparisonSummary, comparisonTables } from '../../reports/tables/comparison.js';
import type { Command } from '../command.js';
import { print, printJson, remark, screen } from '../terminal.js';

export default {
  describe: 'Show what got faster or slower between two runs; exit 1 on a regression',
  operands: ['OLD NEW', 2, 2],
  settings: ['json'],
  flags: {
    threshold: { describe: 'Per cent by which a case may be slower (default: 5)' },
    markdown: { describe: 'Print Markdown, for a pull request', isSwitch: true },
  },
  examples: [['results/before results/after --threshold 10% --markdown', 'In a pull request']],
  run({ study, flags, operands }) {
    const threshold = thresholdOf(flags.threshold);
    const [old, now] = operands.map(readResults);
    const comparison = compareRuns(old, now, threshold);
    const [tables, summary] = [comparisonTables(comparison), comparisonSummary(comparison)];
    // The other formats hold the warnings themselves.
    if (study.json) summary.filter((text) => text.startsWith('Warning')).forEach(remark);
    if (study.json) printJson(comparison);
    else if (flags.markdown)
      print(
        [...summary.map((text) => `${markdownText(text)}\n`), ...tables.map(toMarkdown)].join('\n'),
      );
    else
      print(
        [
          ...tables.map((table) => toTerminal(table, screen)),
          ...summary.map((text) => paragraph(text, screen)),
        ].join('\n\n'),
      );
    return comparison.changes.some(({ isRegression }) => isRegression) ? 1 : 0;
  },
} satisfies Command<{ threshold?: string; markdown?: boolean }>;
