// What `verify` and `list` print, and the pixels that a wrong strategy got wrong.
import { variantKey } from '../../harness/results/cases.js';
import { groupsOf } from '../../system/lists.js';
import type { Diagnosis, Identity } from '../../harness/results/schema.js';
import type { Availability, ListedFile } from '../../harness/run/availability.js';
import type { Check } from '../../harness/run/verify.js';
import type { Scene } from '../../harness/scenes/scenes.js';
import { nameOf, remarksOn, RULES, sizeOf, STATUS, viewOf } from '../words/names.js';
import { complex, counted, whole } from '../words/numbers.js';
import { numberCell, type Table, tabulate } from './model.js';

function outcomeOf(checks: readonly Check[]): string {
  const kindOf = (c: Check): string =>
    c.status !== 'ok'
      ? STATUS[c.status]
      : (c.differingPixels > 0 ? 'within rounding' : 'exact') +
        (c.checkedBy === 'count' ? '' : ` (${RULES[c.checkedBy!]})`);
  const off = checks.reduce((sum, c) => sum + (c.status === 'ok' ? c.differingPixels : 0), 0);
  const kinds = groupsOf(checks, kindOf).map(
    (same) => `${kindOf(same[0])} on ${counted(same.length, 'picture')}`,
  );
  return kinds.join(', ') + (off > 0 ? ` (${counted(off, 'pixel')} off)` : '');
}

export function checksTable(checks: readonly Check[]): Table {
  const notes = checks.flatMap((c) =>
    c.status === 'skipped' || c.status === 'timed-out'
      ? [`${c.strategy}, ${STATUS[c.status]}: ${c.reason}.`]
      : [],
  );
  return {
    id: 'checks',
    title: 'Checks against the reference',
    ...tabulate(groupsOf(checks, variantKey), [
      {
        title: 'strategy',
        cell: (own) => ({
          text: nameOf(own[0], checks),
          remark:
            remarksOn(own.find((c) => c.label ?? c.conventions) ?? own[0]).join('; ') || undefined,
        }),
      },
      { title: 'result', cell: outcomeOf },
    ]),
    notes: [...new Set(notes)],
  };
}

export function examplesTable(
  { examples, isOfColours, orbit }: Diagnosis,
  { view }: Identity,
): Table {
  return {
    id: 'differences',
    title: 'The first pixels that differ',
    ...tabulate(examples, [
      { title: 'row', fields: ['row'], cell: ({ row }) => numberCell(row, String) },
      { title: 'column', fields: ['column'], cell: ({ column }) => numberCell(column, String) },
      { title: view.julia ? 'z' : 'c', cell: ({ re, im }) => complex(re, im) },
      {
        title: isOfColours ? 'our count' : 'expected',
        fields: ['expected'],
        cell: ({ expected }) => numberCell(expected, whole),
      },
      {
        title: 'got',
        fields: ['got'],
        isHidden: isOfColours,
        cell: ({ actual }) => numberCell(actual ?? undefined, whole) ?? 'not written',
      },
    ]),
    notes: orbit
      ? [
          `The first one's orbit begins ${orbit.map((z) => complex(+z[0].toPrecision(5), +z[1].toPrecision(5))).join(', ')}.`,
        ]
      : [],
  };
}

export function strategiesTable(strategies: readonly Availability[]): Table {
  return {
    id: 'strategies',
    title: 'Strategies',
    ...tabulate(strategies, [
      { title: 'name', cell: ({ name }) => name },
      { title: 'builds on', cell: ({ buildsOn }) => buildsOn },
      {
        title: 'runs here',
        cell: ({ available, precisions }) => (available ? precisions.join(', ') : 'no'),
      },
      { title: 'idea', cell: ({ description }) => description },
    ]),
    notes: strategies.flatMap(({ name, reason }) =>
      reason ? [`${name} cannot run here: ${reason}.`] : [],
    ),
  };
}

export function scenesTable(scenes: readonly Scene[]): Table {
  return {
    id: 'scenes',
    title: 'Scenes',
    ...tabulate(scenes, [
      { title: 'name', cell: ({ name }) => name },
      { title: 'size', cell: sizeOf },
      {
        title: 'iterations',
        fields: ['iterations'],
        cell: ({ maxIterations }) => numberCell(maxIterations, whole),
      },
      { title: 'view', cell: ({ view }) => viewOf(view) },
    ]),
    notes: [],
  };
}

const SHAPES = {
  point: 'for each pixel',
  points: 'with arrays of the points',
  picture: 'once for the picture',
};

export function functionsTable({ file, hasEntryPoint, kernels, passedOver }: ListedFile): Table {
  const rows = [
    ...(hasEntryPoint ? [['its entry point', 'yes', 'with our grid, and held to our count']] : []),
    ...kernels.map(({ name, call, shape, problem }) => [
      name,
      problem ? 'no' : 'yes',
      problem ?? `as ${call}, ${SHAPES[shape]}`,
    ]),
    ...passedOver.map(({ name, reason }) => [name, 'no', reason]),
  ];
  return {
    id: 'functions',
    title: file,
    ...tabulate(
      rows,
      ['function', 'timed', 'how, or why not'].map((title, k) => ({
        title,
        cell: (row: string[]) => row[k],
      })),
    ),
    notes: [
      ...(rows.length === 0
        ? ['It has no function. Put its loop in one that takes a point and returns its count.']
        : []),
      ...(kernels.some(({ call }) => /\b_\b/.test(call))
        ? ['An argument _ keeps its default, unless --param gives it values.']
        : []),
    ],
  };
}
