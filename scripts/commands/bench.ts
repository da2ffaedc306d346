import { isFault } from '../../harness/results/cases.js';
import { formatResults } from '../../harness/results/file.js';
import { Bench, type Observer } from '../../harness/run/bench.js';
import { type SettingName, SETTINGS } from '../../harness/settings/catalogue.js';
import { pathOf } from '../../harness/settings/strategies.js';
import { runsText } from '../../reports/console/run.js';
import { claimFolder } from '../../reports/folder.js';
import { settingOf, sizeOf } from '../../reports/words/names.js';
import { counted } from '../../reports/words/numbers.js';
import { tooDeep } from '../../reports/words/too-deep.js';
import { newFolder } from '../../strategies/system/folders.js';
import type { Command } from '../command.js';
import { endProgress, print, remark, screen, shortPath, showProgress, warn } from '../terminal.js';

function observer(): Observer {
  const start = performance.now();

  return {
    forewarn(c, problem) {
      const text =
        problem === 'too-deep'
          ? tooDeep(c)
          : `${c.strategy} is skipped on ${settingOf([c])}: ${problem.hopeless}.`;
      warn(text);
    },
    turnBegins(c, msLeft) {
      const spent = performance.now() - start;
      showProgress(spent / (spent + msLeft), msLeft, `${c.strategy} at ${sizeOf(c)}`);
    },
  };
}

export default {
  describe: 'Check, time and compare strategies, and write the reports',
  settings: Object.keys(SETTINGS) as SettingName[],
  takesConfig: true,
  examples: [
    ['--quick', 'A first look'],
    ['--strategies naive,fastest,./mine.py', 'Your own kernel beside two of ours'],
    ['--scene zoom --sizes 500,1920x1080', 'A list of values makes a sweep'],
    ['--strategies workers --threads 1,2,4 --decomposition rows-block,bands', 'So do two'],
  ],
  async run({ study, signal }) {
    const bench = await Bench.plan(study, { signal });
    const folder = shortPath(study.out === undefined ? newFolder('results') : pathOf(study.out));
    claimFolder(bench, folder, study);

    const { results } = bench;
    remark(`Checking and timing ${counted(results.plannedCases - results.cases.length, 'case')}…`);
    try {
      await bench.run(folder, observer());
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    endProgress();
    print(study.json ? formatResults(results).trimEnd() : runsText([results], folder, screen));
    await (await import('../../reports/write.js')).writeReports([results], folder);
    (study.json ? remark : print)(
      `\nResults, tables and charts are in ${folder}; open report.html there.`,
    );
    signal.throwIfAborted();
    return results.cases.some(isFault) ? 1 : 0;
  },
} satisfies Command;
