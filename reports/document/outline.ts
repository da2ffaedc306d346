// The order of a report: whether it is right, the result, the user's notes, and then all that stands behind them.
import type { Results } from '../../harness/results/schema.js';
import { groupsOf } from '../../system/lists.js';
import type { Section } from '../sections.js';
import { asShown } from '../view.js';
import { checksOf, faultsOf } from '../words/correctness.js';
import { methodOf } from '../words/method.js';
import { machineFacts, viewOf } from '../words/names.js';
import { differencesFile, distinctFaults, faultHeading } from '../words/warnings.js';
import { DIFFERENCES_KEY } from '../pictures/small.js';
import { type Block, paragraph } from './blocks.js';
import { listingsOf } from './listings.js';
import { notesOf } from './notes.js';

/** With several runs, the files of each begin with this. */
export const prefixOf = (k: number, runs: number): string => (runs > 1 ? `run-${k + 1}-` : '');

export const sceneFile = (k: number, prefix: string): string =>
  `pictures/${prefix}scene${k > 0 ? `-${k + 1}` : ''}.png`;

export const captionOf = ({ name, view }: Results['scenes'][number]): string =>
  name.endsWith(' (altered)') ? viewOf(view) : `${name}: ${viewOf(view)}`;

function aboutTheRun(
  results: Results,
  prefix: string,
  level: number,
  warnings: readonly string[],
): Block[] {
  const heading = (text: string, anchor?: string): Block => ({
    kind: 'heading',
    level,
    text,
    anchor,
  });
  const shown = asShown(results);
  const listings = listingsOf(shown).flatMap(({ title, text }): Block[] => [
    { kind: 'heading', level: level + 1, text: title },
    { kind: 'code', text },
  ]);
  const differences = distinctFaults(results.cases).flatMap((c, k): Block[] =>
    c.status === 'wrong' && c.diagnosis
      ? [
          {
            kind: 'picture',
            file: differencesFile(k, prefix),
            caption: `${faultHeading(c)}. ${DIFFERENCES_KEY}`,
          },
        ]
      : [],
  );
  return [
    heading('Correctness', `${prefix}correctness`),
    ...[...checksOf(shown), ...faultsOf(results)].map(paragraph),
    ...differences,
    ...(warnings.length > 0
      ? [heading('What to distrust'), { kind: 'list', items: warnings } as const]
      : []),
    ...(listings.length > 0 ? [heading('The kernels'), ...listings] : []),
    // As one piece this fills about half a page, so the last page is never nearly empty.
    {
      kind: 'together',
      blocks: [
        heading('Machine and method'),
        { kind: 'list', items: machineFacts(results.environment).map((fact) => fact.join(': ')) },
        ...[...methodOf(results), 'To repeat the run:'].map(paragraph),
        { kind: 'code', text: results.command },
      ],
    },
  ];
}

export function outlineOf(sections: readonly Section[], hasCharts: boolean): Block[] {
  const runs = sections.flatMap(({ results }) => results ?? []);
  return sections.flatMap(({ title, results, verdict, findings, warnings, tables, charts }, k) => {
    const [level, prefix] = [title ? 2 : 1, prefixOf(Math.max(0, k - 1), runs.length)];
    const heading = (text: string): Block => ({ kind: 'heading', level, text });
    // A table stands beside the chart of the same name.
    const [main = [], ...others] = groupsOf(
      [
        ...tables.map((table) => ({ kind: 'table', table }) as const),
        ...(hasCharts ? charts : []).map((chart) => ({ kind: 'chart', chart }) as const),
      ],
      (block) => (block.kind === 'table' ? block.table.id : block.chart.id),
    );
    const scenes = (results?.scenes ?? []).map((scene, n): Block => ({
      kind: 'picture',
      file: sceneFile(n, prefix),
      caption: captionOf(scene),
    }));
    const isNew =
      results && runs.findIndex(({ notes }) => notes === results.notes) === runs.indexOf(results);
    return [
      ...(title ? [{ kind: 'heading', level: 1, text: title } as const] : []),
      { kind: 'verdict', text: verdict, anchor: `${prefix}correctness` } as const,
      ...findings.slice(0, 1).map(paragraph),
      ...main.toReversed(),
      ...notesOf(isNew ? results.notes : undefined, level),
      ...(findings.length > 1
        ? [heading('Further findings'), ...findings.slice(1).map(paragraph)]
        : []),
      ...scenes,
      ...others.flat(),
      ...(results ? aboutTheRun(results, prefix, level, warnings) : []),
    ];
  });
}

/** Who wrote it, and when it was run. */
export function bylineOf(sections: readonly Section[]): { author?: string; date: string } {
  const runs = sections.flatMap(({ results }) => results ?? []);
  return {
    author: runs.find(({ author }) => author)?.author,
    date: runs.at(-1)?.startedAt.slice(0, 10) ?? '',
  };
}
