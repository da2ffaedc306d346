// What a command is. Each file in commands/ exports one.
import type { Setting, SettingName, Study } from '../harness/settings/catalogue.js';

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
  /** The keys of a study file that are meant for `bench`, and would mean something else here. */
  readonly leavesAside?: readonly SettingName[];
  /** Whether its operands are strategies, as if they had been given to --strategies. */
  readonly takesStrategies?: boolean;
  /** Its own flags. One with the name of a setting only rewords that setting's help. */
  readonly flags?: Record<string, Setting>;
  readonly examples: readonly (readonly [flags: string, what: string])[];
  /** Returns the exit code. */
  run(invocation: Invocation<Flags>): Promise<number> | number;
}
