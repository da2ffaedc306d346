import { choiceOf } from '../../harness/settings/values.js';
import { folderForReports } from '../../harness/results/folder.js';
import { readResults } from '../../harness/results/file.js';
import { runsText } from '../../reports/console/run.js';
import { writeReports } from '../../reports/write.js';
import type { Command } from '../command.js';
import { print, printJson, screen, shortPath } from '../terminal.js';

export default {
  describe: 'Write the reports again from a results file or its folder; several go side by side',
  operands: ['RESULTS...', 1, 12],
  settings: ['baseline', 'out', 'json'],
  flags: {
    baseline: { describe: "What speed-ups are over (default: the run's own)" },
    out: { describe: "Folder to write to (default: the run's own, or a new one for several)" },
  },
  examples: [
    ['results/first --baseline split', 'The same run, over another baseline'],
    ['laptop.json server.json --out both', 'Two machines side by side'],
  ],
  async run({ study, operands }) {
    const given = operands.map(readResults);
    const runs = given.map((results) => ({
      ...results,
      baseline: choiceOf('baseline', study.baseline ?? results.baseline, [
        ...new Set([results.baseline, ...results.strategies.map(({ name }) => name)]),
      ]),
    }));
    const folder = shortPath(folderForReports(operands, study.out));
    const files = await writeReports(runs, folder);
    if (study.json) printJson({ folder, files });
    else
      print(
        `${runsText(runs, folder, screen)}\n\nTables and charts are in ${folder}; open report.html there.`,
      );
    return 0;
  },
} satisfies Command;
