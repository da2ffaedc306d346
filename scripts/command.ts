// What a command is. Each file in commands/ exports one.
import {
  SCENE_SETTINGS,
  type Setting,
  type SettingName,
  type Study,
} from '../harness/settings/catalogue.js';

export interface Invocation<Flags> {
  /** The shared flags, over the config file if there is one. */
  readonly study: Study;
  /** The command's own flags. */
  readonly flags: Flags;
  readonly operands: readonly string[];
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
}

export interface Command<Flags = object> {
  readonly describe: string;
  /** As the help shows them, and how few and how many it takes. */
  readonly operands?: readonly [usage: string, least: number, most: number];
  readonly settings: readonly SettingName[];
  readonly takesConfig?: boolean;
  /** May also reword a setting. */
  readonly flags?: Record<string, Setting>;
  readonly examples: readonly (readonly [flags: string, what: string])[];
  /** Returns the exit code. */
  run(invocation: Invocation<Flags>): Promise<number> | number;
}

/** What to compute, and with what. */
export const COMPUTE_SETTINGS = [
  ...SCENE_SETTINGS,
  'precision',
  'strategies',
  'threads',
  'decomposition',
  'python',
  'cflags',
  'redis',
  'kernel',
] as const;
