import { dirname, join } from 'node:path';
import { writeWhole } from '../../system/draft.js';
import { profile } from '../../harness/run/profile.js';
import { pathOf } from '../../harness/settings/strategies.js';
import { profileText } from '../../reports/console/profile.js';
import { ensureWritable, timeStamp } from '../../system/folders.js';
import { COMPUTE_SETTINGS } from '../../harness/settings/catalogue.js';
import type { Command } from '../command.js';
import { print, printJson, screen, shortPath } from '../terminal.js';
import { addProfiles } from '../../harness/results/folder.js';
import { toTerminal } from '../../reports/formats/terminal.js';
import { profileTable } from '../../reports/tables/profile.js';

export default {
  describe: 'Show where one strategy spends its time, by function and by line',
  settings: [...COMPUTE_SETTINGS, 'approximate', 'budget', 'timeLimit', 'out', 'json'],
  takesConfig: true,
  leavesAside: ['out', 'strategies'],
  operands: ['[FILE...]', 0, Infinity],
  takesStrategies: true,
  flags: {
    strategies: { describe: 'A built-in name, or a file of your own', alias: 'strategy' },
    budget: { describe: 'Seconds to profile for (default: 2)' },
    out: { describe: 'A .cpuprofile file, or a folder for one; a run there gets the profile too' },
  },
  examples: [
    ['naive', 'What an object for each step costs'],
    [
      'mine.py:escape --size 300 --out results/lab',
      "Hits and time by line, added to that run's report",
    ],
  ],
  async run({ study, signal }) {
    const out = pathOf(study.out ?? 'results');
    const file = shortPath(
      out.endsWith('.cpuprofile') ? out : join(out, `profile_${timeStamp()}.cpuprofile`),
    );
    ensureWritable(dirname(file));
    const profiles = await profile(study, signal);
    const named = profiles.map(({ cpuProfile, ...summary }, k) => {
      const own = k === 0 ? file : file.replace(/\.cpuprofile$/, `_${k + 1}$&`);
      writeWhole(own, JSON.stringify(cpuProfile));
      return { ...summary, file: own };
    });
    const isAdded =
      study.out !== undefined &&
      addProfiles(
        out,
        profiles.flatMap(({ byLine }) => byLine ?? []),
      );
    if (study.json) printJson(named.length === 1 ? named[0] : { profiles: named });
    else {
      const texts = named.map((one) =>
        one.byLine
          ? toTerminal(profileTable(one.byLine), screen)
          : `${profileText(one, screen)}\n\nFor the Performance panel of DevTools: ${one.file}`,
      );
      print(
        [
          ...texts,
          ...(isAdded
            ? [`Added to the run in ${shortPath(out)}: "report" puts it into the reports.`]
            : []),
        ].join('\n\n'),
      );
    }
    return 0;
  },
} satisfies Command;
