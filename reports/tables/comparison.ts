// What `compare` prints.
import { DIMENSIONS } from '../../harness/results/dimensions.js';
import type { Case, Results, Timed } from '../../harness/results/schema.js';
import {
  type Change,
  compareRevisions,
  type Comparison,
  isOpen,
} from '../../harness/statistics/compare.js';
import { fieldText, listed, markOf, nameOf, settingOf, STATUS } from '../words/names.js';
import { counted, percent, timesWithInterval } from '../words/numbers.js';
import { estimateCell, markNotes, type Table, tabulate, timeCell, withInterval } from './model.js';
import { isTimed } from '../../harness/results/cases.js';
import { howToDecide } from '../words/undecided.js';
import { distinct, groupsOf } from '../../system/lists.js';
import { pictureKey } from '../../harness/scenes/scenes.js';

function verdictOf({ verdict, isRegression, old, new: now }: Change): string {
  if (isTimed(old) && now.status === 'skipped') return 'now skipped';
  if (verdict === 'broken') return `REGRESSION: now ${STATUS[now.status]}`;
  return isRegression ? 'REGRESSION: slower' : verdict;
}

function oneSided(side: string, cases: readonly Case[]): Table[] {
  if (cases.length === 0) return [];
  const body = tabulate(cases, [
    { title: 'strategy', cell: (c) => nameOf(c, cases) },
    { title: 'picture', cell: (c) => settingOf([c]) },
    {
      title: 'set-up',
      cell: (c) =>
        DIMENSIONS.flatMap(({ key }) => (c[key] ? `${key} ${fieldText(c[key])}` : [])).join(', '),
    },
    { title: 'time', fields: withInterval('time_ms'), cell: timeCell },
  ]);
  return [{ id: `only-${side}`, title: `Only in the ${side} run`, ...body, notes: [] }];
}

export function comparisonTables({ changes, onlyOld, onlyNew }: Comparison): Table[] {
  const both = groupsOf(changes, (change) => pictureKey(change.new)).map((ofPicture) => {
    const cases = ofPicture.map((change) => change.new);
    const body = tabulate(ofPicture, [
      {
        title: 'strategy',
        cell: (change) => ({
          text: nameOf(change.new, cases),
          remark:
            change.old.label === change.new.label
              ? change.new.label
              : `${change.old.label ?? 'no label'}, then ${change.new.label ?? 'no label'}`,
        }),
      },
      { title: 'old', fields: withInterval('old_ms'), cell: (change) => timeCell(change.old) },
      { title: 'new', fields: withInterval('new_ms'), cell: (change) => timeCell(change.new) },
      {
        title: 'new time / old',
        fields: withInterval('ratio'),
        cell: ({ ratio, old, new: now }) =>
          ratio && estimateCell(ratio, timesWithInterval, markOf(old as Timed, now as Timed)),
      },
      { title: 'verdict', cell: verdictOf },
    ]);
    return {
      id: 'compare',
      title: settingOf(cases),
      ...body,
      notes: markNotes(body),
    };
  });
  return [...both, ...oneSided('old', onlyOld), ...oneSided('new', onlyNew)];
}

function whyOpen({ old, new: now, ratio }: Change): string {
  if (old.fromWorkTree)
    return `The earlier ${now.strategy} read ${listed(old.fromWorkTree, 3)} from the work tree, so a change there is not measured. Have it find that by a path relative to its own file.`;
  return isTimed(old) && isTimed(now)
    ? howToDecide(old, now, ratio)
    : `${now.strategy} had a time, and is now skipped.`;
}

function outcomeOf(changes: readonly Change[], threshold: number): string {
  const regressions = changes.filter(({ isRegression }) => isRegression).length;
  const open = changes.filter((change) => isOpen(change, threshold));
  const all = counted(changes.length, 'case');
  const found = `${regressions === 0 ? 'No regression' : counted(regressions, 'regression')} in ${all}.`;
  if (open.length === 0) return found;
  const undecided = `Undecided: ${open.length} of ${all} may have regressed. ${distinct(open, whyOpen).slice(0, 3).join(' ')}`;
  return regressions === 0 ? undecided : `${found} ${undecided}`;
}

export function comparisonSummary({
  changes,
  machineDifferences,
  machineSpeed,
  threshold,
}: Comparison): string[] {
  const rule = `significantly slower by more than ${Number((100 * threshold).toPrecision(6))}%, or newly broken`;
  return [
    ...(machineDifferences.length > 0
      ? [
          `Warning: the machines differ (${machineDifferences.join('; ')}), so a change may not be the code's.`,
        ]
      : []),
    ...(machineSpeed === undefined
      ? []
      : [
          `Warning: the machine itself ran ${percent(Math.abs(machineSpeed - 1))} ${machineSpeed > 1 ? 'faster' : 'slower'} in the new run, by a fixed loop that both runs timed. For a sure answer, use bench --against.`,
        ]),
    changes.length === 0
      ? 'Warning: the runs have no case in common, so nothing was compared. Cases match on strategy, view, size, iterations and set-up.'
      : `${outcomeOf(changes, threshold)} A regression is a case that is ${rule}.`,
  ];
}

/** The user's files against their earlier versions, if the run had --against. */
export function againstTables(results: Results): Table[] {
  const comparison = compareRevisions(results);
  if (!comparison) return [];
  const revisionOf = ({ old }: Change): string => old.strategy.slice(old.strategy.indexOf('@') + 1);
  const byRevision = groupsOf(comparison.changes, revisionOf);
  return byRevision.flatMap((changes) =>
    comparisonTables({ ...comparison, changes }).map((table) => ({
      ...table,
      id: 'against',
      title: `Against ${byRevision.length > 1 ? revisionOf(changes[0]) : results.against!.revision.split('..')[0]}: ${table.title}`,
      notes: [...table.notes, ...comparisonSummary({ ...comparison, changes })],
    })),
  );
}
