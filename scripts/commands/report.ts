import { choiceOf } from '../../harness/settings/values.js';
import { folderForReports } from '../../harness/results/folder.js';
import { readResults } from '../../harness/results/file.js';
import { runsText } from '../../reports/console/run.js';
import { writeReports } from '../../reports/write.js';
import type { Command } from '../command.js';
import { print, printJson, screen, shortPath, warn } from '../terminal.js';
import { existsSync } from 'node:fs';
import { looksIn } from '../../harness/results/columns.js';

export default {
  describe: 'Write the reports again from a results file or its folder; several go side by side',
  operands: ['RESULTS...', 1, 12],
  settings: ['baseline', 'title', 'columns', 'out', 'json'],
  flags: {
    baseline: { describe: "What speed-ups are over (default: the run's own)" },
    out: { describe: "Folder to write to (default: the run's own, or a new one for several)" },
  },
  examples: [
    ['results/first --baseline split', 'The same run, over another baseline'],
    ['laptop=results/a server=results/b --out both', 'Two machines side by side, by name'],
  ],
  async run({ study, operands }) {
    const { title, ...looks } = looksIn(study);
    const named = operands.map(
      (text) => (!existsSync(text) && /^([^=]+)=(.+)$/s.exec(text)?.slice(1)) || [undefined, text],
    );
    const paths = named.map(([, path]) => path!);
    const given = named.map(([name, path]) => ({
      ...readResults(path!),
      ...looks,
      ...(name && { title: name }),
    }));
    const runs = given.map((results) => ({
      ...results,
      baseline: choiceOf('baseline', study.baseline ?? results.baseline, [
        ...new Set([results.baseline, ...results.strategies.map(({ name }) => name)]),
      ]),
    }));
    const folder = shortPath(folderForReports(paths, study.out));
    const files = await writeReports(runs, folder, { title, onRemark: warn });
    if (study.json) printJson({ folder, files });
    else
      print(
        `${runsText(runs, folder, screen)}\n\nTables and charts are in ${folder}; open report.html there.`,
      );
    return 0;
  },
} satisfies Command;
