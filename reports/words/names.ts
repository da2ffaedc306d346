// What cases, pictures and machines are called.
import { distinct } from '../../system/lists.js';
import { DIMENSIONS, PRECISION } from '../../harness/results/dimensions.js';
import type {
  Case,
  CheckedBy,
  Environment,
  Identity,
  Results,
  Timed,
} from '../../harness/results/schema.js';
import type { Picture, View } from '../../harness/scenes/scenes.js';
import { isLopsided } from '../../harness/statistics/speedups.js';
import { complex, counted, whole } from './numbers.js';

export const STATUS: Record<Case['status'], string> = {
  ok: 'ok',
  unchecked: 'unchecked',
  wrong: 'wrong',
  failed: 'failed',
  'timed-out': 'timed out',
  skipped: 'skipped',
};

/** The rule that held. */
export const RULES: Record<CheckedBy, string> = {
  count: 'by count',
  colour: 'by colour',
  smooth: 'by smooth count',
  'in-or-out': 'in or out',
  reference: 'by reference',
};

/** The precision says least about a case, and so comes last in its name. */
const NAME_ORDER = [...DIMENSIONS.filter((d) => d !== PRECISION), PRECISION];

const MARKS = {
  '†': 'A ratio between different precisions.',
  '‡': 'The machine was busy, and the wait for a core could be taken out of only one side. That side wins nothing by this ratio.',
};

export function markOf(a: Timed, b: Timed): string {
  return (a.ranPrecision === b.ranPrecision ? '' : '†') + (isLopsided(a, b) ? '‡' : '');
}

/** What the marks in these texts mean. */
export function notesOnMarks(texts: readonly string[]): string[] {
  return Object.entries(MARKS)
    .filter(([mark]) => texts.some((text) => text.includes(mark)))
    .map((pair) => pair.join(' '));
}

/** "a, b and c". Past `most`, the rest are counted. */
export function listed(items: readonly string[], most = Infinity): string {
  const shown =
    items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  const comma = shown.some((item) => item.includes(', ')) ? '; ' : ', ';
  return shown.length > 1 ? `${shown.slice(0, -1).join(comma)} and ${shown.at(-1)}` : shown.join();
}

/** What stands behind the name of a strategy with these cases, wherever that appears. */
export function cautionOn(cases: readonly (Identity & Partial<Pick<Case, 'status'>>)[]): string {
  if (cases.some((c) => c.isWrongSomewhere)) return ' (not always right)';
  return cases.some((c) => c.status === 'unchecked') ? ' (unchecked)' : '';
}

/** The strategy, with whatever tells this case from its others among `cases`. */
export function nameOf(c: Identity, cases: readonly Identity[]): string {
  const own = cases.filter(({ strategy }) => strategy === c.strategy);
  const name = [c.strategy, ...NAME_ORDER.flatMap((d) => d.wording(c, own, cases))].join(', ');
  return name + cautionOn([c, ...own]);
}

/** The start that three or more names share, such as "mandelbrot_", if it is long enough to be in the way. */
export function sharedStart(names: readonly string[]): string {
  const strategies = [...new Set(names.map((name) => name.split(', ')[0]))];
  const starts = Array.from((strategies[0] ?? '').matchAll(/[_/:@-]/g), ({ index }) =>
    strategies[0].slice(0, index + 1),
  );
  const start = starts.findLast((one) =>
    strategies.every((name) => name.startsWith(one) && name.length > one.length + 1),
  );
  return strategies.length > 2 && start && start.length > 4 ? start : '';
}

/** A field of a case as plain text, as in a CSV. */
export function fieldText(value: string | number | boolean | object | undefined): string {
  if (typeof value !== 'object') return String(value ?? '');
  return Object.entries(value)
    .map((pair) => pair.join('='))
    .join(' ');
}

/** For where there is no room for remarks. A GPU's time never stands without what ran it. */
export function fullNameOf(c: Identity, cases: readonly Identity[], { gpu }: Environment): string {
  const ranOn = cases.find(
    ({ strategy, label }) => strategy === c.strategy && gpu && label === gpu,
  );
  return ranOn ? `${nameOf(c, cases)} (${gpu})` : nameOf(c, cases);
}

export function sizeOf({ width, height }: Pick<Picture, 'width' | 'height'>): string {
  return `${width}×${height}`;
}

/** A scene whose view the user has changed goes by that view. */
export function sceneOf({ scene, view }: Pick<Identity, 'scene' | 'view'>): string {
  return scene.endsWith(' (altered)') ? viewOf(view).replace('Mandelbrot set, ', '') : scene;
}

/** What these cases have in common: "classic, 1000×1000, 80 iterations, f64". */
export function settingOf(cases: readonly Identity[]): string {
  const parts: ((c: Identity) => string)[] = [
    sceneOf,
    sizeOf,
    (c) => counted(c.maxIterations, 'iteration'),
    (c) => c.precision,
  ];
  return parts
    .flatMap((part) => (distinct(cases, part).length === 1 ? [part(cases[0])] : []))
    .join(', ');
}

export function viewOf(view: View): string {
  const window =
    'center' in view
      ? `centre ${complex(...view.center)}, extent ${complex(...view.extent)}`
      : `re ${view.re.join(' to ')}, im ${view.im.join(' to ')}${view.halfOpen ? ', half-open' : ''}`;
  const set = view.julia ? `Julia set of ${complex(...view.julia)}` : 'Mandelbrot set';
  return `${set}, ${window}${view.radius === 2 ? '' : `, radius ${view.radius}`}`;
}

export function machineOf({ cpu, cores, node }: Environment): string {
  return `${cpu}, ${counted(cores, 'core')}, Node ${node}`;
}

/** The CPU, and the languages in which these cases ran. */
export function whatRan(cases: readonly Identity[], { environment, strategies }: Results): string {
  const runtimeOf = ({ strategy, label, compiler, versions }: Identity): string[] => {
    const { builtIn, sources = [] } = strategies.find(({ name }) => name === strategy) ?? {};
    if (versions?.Python) return [`Python ${versions.Python}`];
    if (compiler) return label ? [label] : [];
    return builtIn || /\.[cm]?[jt]s$/.test(sources[0]?.file ?? '')
      ? [`Node ${environment.node}`]
      : [];
  };
  return [
    environment.cpu,
    counted(environment.cores, 'core'),
    ...new Set(cases.flatMap(runtimeOf)),
  ].join(', ');
}

export function machineFacts(environment: Environment): [name: string, value: string][] {
  const { cpu, cores, fullCores, memoryBytes, os, node, compiler, gpu, version } = environment;
  return [
    [
      'CPU',
      `${cpu}, ${counted(cores, 'usable core')}${fullCores ? `, of which ${fullCores} are full ones` : ''}`,
    ],
    ['Memory', `${whole(memoryBytes / 2 ** 30)} GiB`],
    ['System', os],
    ['Node', node],
    ['C compiler', compiler ?? 'none'],
    ...(gpu ? [['GPU adapter', gpu] as [string, string]] : []),
    ['mandelbench', version],
  ];
}

/** What really ran, and how its counts differ from ours. */
export function remarksOn({ label, variables, conventions = [] }: Identity): string[] {
  return [label, variables && fieldText(variables), ...conventions].filter(
    (remark) => remark !== undefined,
  );
}
