// Everything that a user can say about a run. The flags, their help, the keys of a study file, its
// JSON Schema and the library's Study type are all made from this one table.
import { DECOMPOSITIONS } from '../../strategies/grid/decomposition.js';

/** A number, or text as it would be typed after a flag, or a list of those. */
export type Value = string | number | readonly (string | number)[];

export type Named = Readonly<Record<string, Value>>;

export interface Setting {
  readonly describe: string;
  /** The heading that it stands under in the help. */
  readonly group?: string;
  readonly isSwitch?: boolean;
  readonly alias?: string;
  /** What joins the values of a flag that is given twice. Without this, the last one counts. */
  readonly joinedBy?: ',' | ' ';
  /** Each time that the flag is given adds one item, which may hold commas. */
  readonly isRepeatable?: boolean;
  /** A study file may give it as names with their values, in place of NAME=A,B. */
  readonly isNamed?: boolean;
  /** In a study file, which of its text is a path that starts at the file. */
  readonly paths?: 'whole' | 'program' | 'strategies' | 'names' | 'flags';
  /** It says where the output goes, and so is left out of the command that repeats a run. */
  readonly isOutput?: boolean;
}

function under<const T extends Record<string, Setting>>(group: string, settings: T): T {
  const entries = Object.entries(settings).map(([name, setting]) => [name, { ...setting, group }]);
  return Object.fromEntries(entries) as T;
}

const VIEW = under('The picture', {
  scene: { describe: 'A named scene; "list" shows them (default: classic)', joinedBy: ',' },
  re: { describe: 'Bounds of the real axis: LO,HI' },
  im: { describe: 'Bounds of the imaginary axis: LO,HI' },
  halfOpen: { describe: 'Leave out the right and bottom edges of the bounds', isSwitch: true },
  center: { describe: 'Centre of the view, such as -0.75+0.1i', alias: 'centre' },
  extent: { describe: 'Size of the view: 0.01, or 4+3i for 4 wide and 3 high' },
  julia: { describe: 'Compute the Julia set of this c' },
  radius: { describe: 'Escape radius, from 2 to 1e15' },
  iterations: { describe: 'Iteration limit', joinedBy: ',' },
  sizes: { describe: 'WIDTH or WIDTHxHEIGHT, in pixels', alias: 'size', joinedBy: ',' },
});

const SETUP = under('What runs, and how', {
  strategies: {
    describe: 'Built-in names, or your own FILE, FILE:FUNCTION or NAME=FILE',
    alias: 'strategy',
    joinedBy: ',',
    paths: 'strategies',
  },
  precision: { describe: 'f64 (default) or f32', joinedBy: ',' },
  threads: { describe: "Threads, or a cluster's workers (default: all)", joinedBy: ',' },
  decomposition: { describe: `How work is shared: ${DECOMPOSITIONS.join(', ')}`, joinedBy: ',' },
  python: { describe: 'Interpreter for .py files', paths: 'program' },
  cflags: {
    describe: 'More compiler flags for .c and .cpp files, such as -fopenmp',
    joinedBy: ' ',
    paths: 'flags',
  },
  param: {
    describe: "NAME=A,B: sweeps your kernel's argument, global or macro",
    isRepeatable: true,
    isNamed: true,
  },
  env: {
    describe: 'NAME=A,B: sweeps a variable of the environment',
    isRepeatable: true,
    isNamed: true,
  },
  build: {
    describe: 'A compiler and its flags for .c and .cpp files; repeat it to compare',
    isRepeatable: true,
  },
  redis: { describe: 'URL of the Redis for "cluster" (or set MANDELBENCH_REDIS)' },
  kernel: { describe: "The built-in strategy that a cluster's workers run" },
});

const TABLE = {
  ...VIEW,
  ...SETUP,
  ...under('Whole programs', {
    run: {
      describe:
        'A program that writes a picture, as "COMMAND" or "NAME=COMMAND"; repeat it for more',
      isRepeatable: true,
    },
    setup: { describe: 'A command to run once before all else, such as make' },
  }),
  ...under('Comparing', {
    baseline: {
      describe: 'What speed-ups are over (default: naive, or else the first)',
      paths: 'names',
    },
    against: {
      describe:
        'Also run your files as git has them at a revision such as HEAD, or at each commit of A..B',
      isRepeatable: true,
    },
    threshold: { describe: 'Per cent by which a case may be slower than it was (default: 5)' },
    approximate: {
      describe: 'Your strategies that may differ by rounding',
      joinedBy: ',',
      paths: 'names',
    },
    reference: {
      describe: 'The row whose pixels the others are held to, in place of ours',
      paths: 'names',
    },
    unchecked: {
      describe: 'Your strategies to time without a check',
      joinedBy: ',',
      paths: 'names',
    },
    threaded: {
      describe: 'Your strategies that use several threads',
      joinedBy: ',',
      paths: 'names',
    },
  }),
  ...under('Time', {
    quick: { describe: 'A first look: two small sizes, in under 10 seconds', isSwitch: true },
    duration: {
      describe: 'The most seconds that the run should take (default: 96, or more for many rows)',
    },
    within: { describe: 'Go on until every speed-up is known to this many per cent' },
    budget: { describe: 'Seconds to spend on each case, in place of --duration' },
    rounds: { describe: 'Rounds for every case, whatever they cost' },
    seed: { describe: 'Seed of the order of turns (default: random)' },
    timeLimit: { describe: 'Seconds that one call may take (default: 60)' },
  }),
  ...under('Output', {
    title: { describe: 'A name for the report', isOutput: true },
    author: { describe: 'Your name, for the report', isOutput: true },
    notes: {
      describe: 'A Markdown file of your own words, for the report',
      paths: 'whole',
      isOutput: true,
    },
    only: {
      describe: 'The strategies that the reports show (default: all)',
      joinedBy: ',',
      isOutput: true,
    },
    order: {
      describe: 'speed, or given: as you named them, each a step from the last',
      isOutput: true,
    },
    metric: {
      describe: 'What the main chart shows: speedup (default), time or first-call',
      isOutput: true,
    },
    axis: {
      describe: "The main chart's axis: log or linear (default: what suits)",
      isOutput: true,
    },
    columns: {
      describe:
        'Of the main table: rank, time, spread, less, speedup, step, rate, limit, check, or all',
      joinedBy: ',',
      isOutput: true,
    },
    out: {
      describe: 'Folder to write to (default: a new one under results/)',
      paths: 'whole',
      isOutput: true,
    },
    resume: { describe: 'Finish the run that is in --out', isSwitch: true, isOutput: true },
    overwrite: { describe: 'Replace the run that is in --out', isSwitch: true, isOutput: true },
    json: {
      describe: 'Print the result as JSON, and nothing else',
      isSwitch: true,
      isOutput: true,
    },
  }),
};

type FieldsOf<T> = {
  -readonly [Name in keyof T]?: T[Name] extends { isSwitch: true }
    ? boolean
    : T[Name] extends { isNamed: true }
      ? Value | Named
      : Value;
};

export type SceneFields = FieldsOf<typeof VIEW>;

/** An entry of `strategies` with settings of its own. It has either a `file` or a `run`. */
export interface Row extends Pick<
  FieldsOf<typeof SETUP>,
  'build' | 'cflags' | 'python' | 'env' | 'param'
> {
  name?: string;
  'builds-on'?: string;
  buildsOn?: string;
  file?: string;
  run?: string;
  sources?: Value;
  clock?: string;
  picture?: string;
  stdin?: string;
  files?: Value;
}

export const isRow = (item: unknown): item is Row => typeof item === 'object' && item !== null;

/** What to compute and how to time it. Each field is the flag of the same name. */
export interface Study extends Omit<FieldsOf<typeof TABLE>, 'strategies'> {
  strategies?: Value | readonly (string | number | Row)[];
  /** For a study that was read from a file: the folder in which its commands and its rows' paths start. */
  folders?: Partial<Record<'run' | 'setup' | 'strategies', string>>;
  /** The user's own scenes, by name. One may start from another `scene`. */
  scenes?: Record<string, SceneFields>;
}

export type SettingName = keyof typeof TABLE;

export const SETTINGS: Record<SettingName, Setting> = TABLE;
export const SCENE_SETTINGS = Object.keys(VIEW) as SettingName[];
/** What to compute, and with what. Every command that runs a kernel takes these. */
export const COMPUTE_SETTINGS = Object.keys({ ...VIEW, ...SETUP }) as SettingName[];

export function flagOf(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}
