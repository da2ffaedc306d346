import { listFiles, listStrategies } from '../../harness/run/availability.js';
import { contextOf } from '../../harness/process/context.js';
import { knownScenes } from '../../harness/settings/pictures.js';
import { toTerminal } from '../../reports/formats/terminal.js';
import { functionsTable, scenesTable, strategiesTable } from '../../reports/tables/checks.js';
import type { Table } from '../../reports/tables/model.js';
import type { Command } from '../command.js';
import { print, printJson, screen } from '../terminal.js';

export default {
  describe: 'Show the strategies and the scenes, or the kernels in your files',
  operands: ['[FILE...]', 0, Infinity],
  settings: ['redis', 'python', 'json'],
  takesConfig: true,
  examples: [
    ['mine.py', 'What would be timed, how it would be called, and what is passed over'],
    ['--config study.yaml', 'With the scenes of your study'],
  ],
  async run({ study, operands, signal }) {
    const show = (data: object, tables: Table[]): number => {
      if (study.json) printJson(data);
      else print(tables.map((table) => toTerminal(table, screen)).join('\n\n'));
      return 0;
    };
    const [context, scenes] = [contextOf(study, signal), knownScenes(study)];
    if (operands.length > 0) {
      const files = await listFiles(operands, context);
      return show({ files }, files.map(functionsTable));
    }
    const strategies = await listStrategies(context);
    return show({ strategies, scenes }, [strategiesTable(strategies), scenesTable(scenes)]);
  },
} satisfies Command;
