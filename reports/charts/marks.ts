// What all the charts of a run share.
import type { Case, Results } from '../../harness/results/schema.js';
import { fullNameOf, settingOf, sharedStart, whatRan } from '../words/names.js';
import { familyOf } from './families.js';
import type { Chart, Look } from './model.js';

export function subtitleOf(cases: readonly Case[], results: Results): string {
  return `${settingOf(cases)} · ${whatRan(cases, results)}`;
}

export function markFor(
  c: Case,
  cases: readonly Case[],
  results: Results,
): { label: string; strategy: string; look: Look } {
  const family = familyOf(c.strategy);
  const relatives = results.strategies.filter(({ name }) => familyOf(name) === family);
  const index = Math.max(
    0,
    relatives.findIndex(({ name }) => name === c.strategy),
  );
  const { commit } = relatives[index] ?? {};
  return {
    label: fullNameOf(c, cases, results.environment) + (commit ? ` ${commit.subject}` : ''),
    strategy: c.strategy,
    look: { family, index },
  };
}

/** A start that all of its names share is said once, in its notes. */
export function withShortLabels(chart: Chart): Chart {
  const marks = chart.kind === 'lines' ? chart.lines : chart.rows;
  const start = sharedStart(marks.flatMap(({ label, strategy }) => (strategy ? [label] : [])));
  if (!start) return chart;
  const short = (text: string): string => text.replaceAll(start, '');
  const shared = {
    title: short(chart.title),
    notes: [`All names begin with "${start}".`, ...chart.notes],
  };
  return chart.kind === 'lines'
    ? {
        ...chart,
        ...shared,
        lines: chart.lines.map((line) => ({ ...line, label: short(line.label) })),
      }
    : {
        ...chart,
        ...shared,
        x: { ...chart.x, title: short(chart.x.title) },
        rows: chart.rows.map((row) => ({
          ...row,
          label: short(row.label),
          text: short(row.text),
          parent: row.parent && short(row.parent),
        })),
      };
}
