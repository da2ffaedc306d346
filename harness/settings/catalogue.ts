// Everything that a user can say about a run. The flags, the config file and its JSON Schema are
// all made from this one table.
import { DECOMPOSITIONS } from '../../strategies/grid/decomposition.js';

/** A number, or text as it would be typed after a flag, or a list of those. */
export type Value = string | number | readonly (string | number)[];

export interface SceneFields {
  re?: Value;
  im?: Value;
  halfOpen?: boolean;
  center?: Value;
  extent?: Value;
  julia?: Value;
  radius?: Value;
  iterations?: Value;
  sizes?: Value;
}

/** What to compute and how to time it. Each field is the flag of the same name. */
export interface Study extends SceneFields {
  scene?: Value;
  /** The user's own scenes, by name. One may start from another `scene`. */
  scenes?: Record<string, SceneFields & { scene?: Value }>;
  precision?: Value;
  strategies?: Value;
  baseline?: Value;
  threads?: Value;
  decomposition?: Value;
  approximate?: Value;
  threaded?: Value;
  python?: Value;
  cflags?: Value;
  redis?: Value;
  kernel?: Value;
  quick?: boolean;
  budget?: Value;
  rounds?: Value;
  seed?: Value;
  timeLimit?: Value;
  out?: Value;
  resume?: boolean;
  overwrite?: boolean;
  json?: boolean;
}

export type SettingName = Exclude<keyof Study, 'scenes'>;

export interface Setting {
  readonly describe: string;
  readonly isSwitch?: boolean;
  readonly alias?: string;
}

export const SETTINGS: Record<SettingName, Setting> = {
  scene: { describe: 'A named scene; "list" shows them (default: classic)' },
  re: { describe: 'Bounds of the real axis: LO,HI' },
  im: { describe: 'Bounds of the imaginary axis: LO,HI' },
  halfOpen: { describe: 'Leave out the right and bottom edges of the bounds', isSwitch: true },
  center: { describe: 'Centre of the view, such as -0.75+0.1i', alias: 'centre' },
  extent: { describe: 'Size of the view: 0.01, or 4+3i for 4 wide and 3 high' },
  julia: { describe: 'Compute the Julia set of this c' },
  radius: { describe: 'Escape radius, from 2 to 1e15' },
  iterations: { describe: 'Iteration limit' },
  sizes: { describe: 'WIDTH or WIDTHxHEIGHT, in pixels', alias: 'size' },
  precision: { describe: 'f64 (default) or f32' },
  strategies: { describe: 'Built-in names, or files of your own', alias: 'strategy' },
  baseline: { describe: 'What speed-ups are over (default: naive, or else the first)' },
  threads: { describe: "Threads, or a cluster's workers (default: all)" },
  decomposition: { describe: `How work is shared: ${DECOMPOSITIONS.join(', ')}` },
  approximate: { describe: 'Your strategies that may differ by rounding' },
  threaded: { describe: 'Your strategies that use several threads' },
  python: { describe: 'Interpreter for .py files' },
  cflags: { describe: 'More compiler flags for .c and .cpp files, such as -fopenmp' },
  redis: { describe: 'URL of the Redis for "cluster" (or set MANDELBENCH_REDIS)' },
  kernel: { describe: "The built-in strategy that a cluster's workers run" },
  quick: { describe: 'Two small sizes and few rounds', isSwitch: true },
  budget: { describe: 'Seconds to spend on each case (default: a minute in all, up to 6 each)' },
  rounds: { describe: 'Rounds for every case, whatever they cost' },
  seed: { describe: 'Seed of the order of turns (default: random)' },
  timeLimit: { describe: 'Seconds that one call may take (default: 60)' },
  out: { describe: 'Folder to write to (default: a new one under results/)' },
  resume: { describe: 'Finish the run that is in --out', isSwitch: true },
  overwrite: { describe: 'Replace the run that is in --out', isSwitch: true },
  json: { describe: 'Print the result as JSON, and nothing else', isSwitch: true },
};

export const SCENE_SETTINGS = [
  'scene',
  're',
  'im',
  'halfOpen',
  'center',
  'extent',
  'julia',
  'radius',
  'iterations',
  'sizes',
] as const;

export function flagOf(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}
