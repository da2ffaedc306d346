import { listStrategies } from '../../harness/run/availability.js';
import { contextOf } from '../../harness/process/context.js';
import { knownScenes } from '../../harness/settings/pictures.js';
import { toTerminal } from '../../reports/formats/terminal.js';
import { scenesTable, strategiesTable } from '../../reports/tables/checks.js';
import type { Command } from '../command.js';
import { print, printJson, screen } from '../terminal.js';

export default {
  describe: 'Show the strategies, whether each can run here, and the scenes',
  settings: ['redis', 'json'],
  takesConfig: true,
  examples: [['--config study.yaml', 'With the scenes of your study']],
  async run({ study, signal }) {
    const scenes = knownScenes(study);
    const strategies = await listStrategies(contextOf(study, signal));
    if (study.json) printJson({ strategies, scenes });
    else
      print(
        [strategiesTable(strategies), scenesTable(scenes)]
          .map((table) => toTerminal(table, screen))
          .join('\n\n'),
      );
    return 0;
  },
} satisfies Command;
