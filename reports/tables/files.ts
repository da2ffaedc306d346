// A line for each of the user's files, as a teacher wants it for a class.
import { isFault, isTimed, mainPictures } from '../../harness/results/cases.js';
import type { Results, StrategyRecord } from '../../harness/results/schema.js';
import { contenders, fastestFirst } from '../../harness/statistics/speedups.js';
import { distinct, groupsOf } from '../../system/lists.js';
import { nameOf, settingOf, STATUS } from '../words/names.js';
import { type Table, tabulate, timeCell, withInterval } from './model.js';

/** It has no rows where the main table already says as much. */
export function filesTable(results: Results): Table {
  const [main = []] = mainPictures(results);
  const files = groupsOf(
    results.strategies.filter(({ file, earlierVersionOf }) => file && !earlierVersionOf),
    ({ file }) => file,
  );
  const addsNothing =
    files.length < 2 ||
    files.every((own) => own.length === 1 && !own[0].name.includes(own[0].file!));
  const rows = files.map((own) => {
    const cases = main.filter((c) => own.some(({ name }) => name === c.strategy));
    const isRight = ({ name }: StrategyRecord): boolean =>
      cases.some((c) => c.strategy === name && c.status === 'ok') &&
      !results.cases.some((c) => c.strategy === name && isFault(c));
    const others = distinct(
      cases.filter((c) => !isTimed(c) || c.status === 'unchecked'),
      (c) => STATUS[c.status],
    );
    return {
      file: own[0].file,
      right: own.filter(isRight).length,
      all: own.length,
      others,
      best: fastestFirst(contenders(cases)).at(0),
    };
  });
  return {
    id: 'files',
    title: `Each file: ${settingOf(main)}`,
    ...tabulate(addsNothing ? [] : rows, [
      { title: 'file', cell: ({ file }) => file },
      {
        title: 'right',
        fields: ['kernels_right', 'kernels'],
        cell: ({ right, all }) => ({ text: `${right} of ${all}`, numbers: [right, all] }),
      },
      { title: 'best time', fields: withInterval('time_ms'), cell: ({ best }) => timeCell(best) },
      { title: 'by', cell: ({ best }) => best && nameOf(best, main) },
      { title: 'the rest', optional: true, cell: ({ others }) => others.join(', ') },
    ]),
    notes: [],
  };
}
