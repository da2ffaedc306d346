import { dirname, join } from 'node:path';
import { writeWhole } from '../../system/draft.js';
import { profile } from '../../harness/run/profile.js';
import { pathOf } from '../../harness/settings/strategies.js';
import { profileText } from '../../reports/console/profile.js';
import { ensureWritable, timeStamp } from '../../system/folders.js';
import { COMPUTE_SETTINGS } from '../../harness/settings/catalogue.js';
import type { Command } from '../command.js';
import { print, printJson, screen, shortPath } from '../terminal.js';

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
    out: { describe: 'A .cpuprofile file, or a folder for one (default: results/)' },
  },
  examples: [['--strategy naive', 'What an object for each step costs']],
  async run({ study, signal }) {
    const out = pathOf(study.out ?? 'results');
    const file = shortPath(
      out.endsWith('.cpuprofile') ? out : join(out, `profile_${timeStamp()}.cpuprofile`),
    );
    ensureWritable(dirname(file));
    const { cpuProfile, ...summary } = await profile(study, signal);
    writeWhole(file, JSON.stringify(cpuProfile));
    if (study.json) printJson({ ...summary, file });
    else print(`${profileText(summary, screen)}\n\nFor the Performance panel of DevTools: ${file}`);
    return 0;
  },
} satisfies Command;
