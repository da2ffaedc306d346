// A run, and what went wrong in it, as the terminal shows it.
import { join } from 'node:path';
import { distinct, groupsOf } from '../../system/lists.js';
import type { Case, Results } from '../../harness/results/schema.js';
import { bold, paragraph, type Screen, toTerminal } from '../formats/terminal.js';
import { sectionsOf } from '../sections.js';
import { examplesTable } from '../tables/checks.js';
import type { Table } from '../tables/model.js';
import { differencesFile, distinctFaults, faultHeading } from '../words/warnings.js';
import { isFault, isTimed } from '../../harness/results/cases.js';
import { asShown } from '../view.js';

/** `folder` is where the pictures of differences were written. */
export function faultsText(
  cases: readonly Pick<Case, 'status' | 'strategy'>[],
  folder: string,
  screen: Screen,
): string[] {
  return distinctFaults(cases).map((c, k) => {
    const heading = bold(paragraph(`${faultHeading(c)}:`, screen), screen);
    if (c.status !== 'wrong' || !c.diagnosis)
      return `${heading}\n${paragraph(c.reason, screen, '  ')}`;
    const { causes } = c.diagnosis;
    return [
      heading,
      paragraph(c.diagnosis.summary ?? c.reason, screen, '  '),
      ...(causes.length > 0 ? causes : ['none of the usual ones fits these counts']).map((cause) =>
        paragraph(`Cause: ${cause}.`, screen, '  '),
      ),
      toTerminal(examplesTable(c.diagnosis, c), screen).replace(/^/gm, '  '),
      `  ${c.diagnosis.pictures ? 'Its picture, the right one, and where they differ' : 'Where they are'}: ${join(folder, differencesFile(k))}`,
    ].join('\n');
  });
}

/** The terminal gives each fault in full after the tables, and must not give it twice. */
function withoutFaults(table: Table): Table {
  const brief = (problem?: string): string | undefined =>
    problem?.replace(/^(wrong|failed): .*/s, '$1: see below');
  return {
    ...table,
    rows: table.rows.map(([first, ...rest]) => [
      { ...first, problem: brief(first.problem) },
      ...rest,
    ]),
  };
}

export function runsText(runs: readonly Results[], folder: string, screen: Screen): string {
  const [{ results, verdict, tables, findings, warnings }] = sectionsOf(runs);
  const cases = results ? asShown(results).cases : [];
  const sweepsDecompositions = groupsOf(cases, (c) => c.strategy).some(
    (own) => distinct(own, (c) => c.decomposition).length > 1,
  );
  const isShown = ({ id }: Table): boolean =>
    !/^(costs|profile|files)/.test(id) &&
    (sweepsDecompositions ||
      !/^(balance|prediction)/.test(id) ||
      (id === 'prediction' && cases.some((c) => isTimed(c) && c.predictedSpeedups)));
  return [
    [verdict + (cases.some(isFault) ? ' The details are below.' : ''), ...findings.slice(0, 1)]
      .map((text) => paragraph(text, screen))
      .join('\n'),
    ...tables.filter(isShown).map((table) => toTerminal(withoutFaults(table), screen)),
    ...faultsText(results?.cases ?? [], folder, screen),
    findings
      .slice(1)
      .map((finding) => paragraph(finding, screen))
      .join('\n'),
    warnings.map((warning) => paragraph(`Warning: ${warning}`, screen)).join('\n'),
    ...tables.filter(({ id }) => id === 'files').map((table) => toTerminal(table, screen)),
  ]
    .filter(Boolean)
    .join('\n\n');
}
