import { choiceOf } from '../../harness/settings/values.js';
import { folderForReports } from '../../harness/results/folder.js';
import { readResults } from '../../harness/results/file.js';
import { runsText } from '../../reports/console/run.js';
import { writeReports } from '../../reports/write.js';
import type { Command } from '../command.js';
import { print, printJson, screen, shortPath, warn } from '../terminal.js';
import { existsSync } from 'node:fs';
import { LOOKS, looksIn } from '../../harness/results/looks.js';
import { baselinesOf } from '../../reports/view.js';
import type { Results } from '../../harness/results/schema.js';
import { InputError } from '../../system/errors.js';
import type { Value } from '../../harness/settings/catalogue.js';

/** A strategy's name stands for its first row. Any other row goes by its name in the main table. */
function baselineOf(results: Results, wanted: Value = results.baseline): string {
  const names = [results.baseline, ...results.strategies.map(({ name }) => name)];
  const rows = baselinesOf({ ...results, only: undefined });
  const name = choiceOf('baseline', wanted, [
    ...new Set([...names, ...rows.map((row) => row.name)]),
  ]);
  return names.includes(name) ? name : rows.find((row) => row.name === name)!.key;
}

export default {
  describe: 'Write the reports again from a results file or its folder; several go side by side',
  operands: ['RESULTS...', 1, 12],
  settings: ['baseline', ...LOOKS, 'out', 'json'],
  flags: {
    baseline: { describe: "What speed-ups are over (default: the run's own)" },
    out: { describe: "Folder to write to (default: the run's own, or a new one for several)" },
  },
  examples: [
    ['results/first --baseline split', 'The same run, over another baseline'],
    ['results/first --only split,fastest --metric time', 'Two of its rows, by their times'],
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
    const names = [
      ...new Set(given.flatMap(({ strategies }) => strategies.map(({ name }) => name))),
    ];
    for (const name of looks.only ?? []) choiceOf('strategy', name, names);
    const runs = given.map((results) => ({
      ...results,
      ...(given.length === 1 && title !== undefined && { title }),
      baseline: baselineOf(results, study.baseline),
    }));
    if (
      study.baseline !== undefined &&
      looks.only &&
      !baselinesOf(runs[0]).some(({ key, strategy }) => [key, strategy].includes(runs[0].baseline))
    )
      throw new InputError(
        `The baseline must be shown: add ${JSON.stringify(study.baseline)} to --only.`,
      );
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
