import { explain } from '../../harness/explain/explain.js';
import { SCENE_SETTINGS } from '../../harness/settings/catalogue.js';
import { pathOf } from '../../harness/settings/strategies.js';
import { explanationFiles } from '../../reports/explain/files.js';
import { explanationSentences, explanationTables } from '../../reports/explain/words.js';
import { writeFiles } from '../../reports/files.js';
import { paragraph, toTerminal } from '../../reports/formats/terminal.js';
import { ensureWritable, newFolder } from '../../system/folders.js';
import type { Command } from '../command.js';
import { print, printJson, screen, shortPath, warn } from '../terminal.js';

export default {
  describe: "Predict from a scene's counts what threads, vectors and shortcuts can give",
  settings: [...SCENE_SETTINGS, 'precision', 'threads', 'decomposition', 'out', 'json'],
  takesConfig: true,
  leavesAside: ['out'],
  flags: {
    threads: {
      describe: 'Numbers of threads, also more than this machine has (default: 2,3,4,8,16)',
      joinedBy: ',',
    },
    out: {
      describe: 'Folder for the charts (default: a new one under results/; with --json, none)',
    },
  },
  examples: [
    ['--threads 2,3 --decomposition rows-block,rows-cyclic', 'Why three threads give less than 3×'],
    ['--scene zoom --json', 'The figures alone'],
  ],
  async run({ study }) {
    const out = study.out === undefined ? undefined : pathOf(study.out);
    if (out) ensureWritable(out);
    const explanation = await explain(study);
    const folder = out ?? (study.json ? undefined : newFolder('results', 'explain_'));
    const files = folder
      ? writeFiles(await explanationFiles(explanation, warn), shortPath(folder))
      : [];
    if (study.json) printJson({ ...explanation, owners: undefined, files });
    else
      print(
        [
          ...explanationTables(explanation).map((table) => toTerminal(table, screen)),
          explanationSentences(explanation)
            .map((text) => paragraph(text, screen))
            .join('\n'),
          `The charts, and a picture of who gets which pixels, are in ${shortPath(folder!)}.`,
        ].join('\n\n'),
      );
    return 0;
  },
} satisfies Command;
