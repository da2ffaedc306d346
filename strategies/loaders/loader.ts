// What a language must provide, so that users can name a file in it.
import type { Grid, Strategy } from '../contract.js';
import type { Tools } from '../index.js';
import type { Call } from './call.js';
import type { Arrays } from './pixels.js';
import type { Survey } from './survey.js';
import type { KindsOf } from './expression.js';

interface InFile {
  readonly file: string;
  readonly runtime?: string;
  readonly constants?: Survey['constants'];
  /** The value that the call's loose limit gets. */
  readonly limit?: number;
}

/** A user's file, and what of it is to run: its entry point for mandelbench, or a function as it is. */
export type UserFile =
  | (InFile & { readonly kind: 'entry-point'; readonly call?: undefined })
  | (InFile & { readonly kind: 'function'; readonly call: Call });

export interface ProfileJob {
  readonly grid: Grid;
  /** How long to go on for, if there is a choice. */
  readonly ms: number;
  /** Makes one call on that grid. */
  readonly call: () => unknown;
}

/** What a tool found out about the lines of the user's file. */
export interface LineFindings {
  readonly tool: string;
  readonly lines: readonly {
    line: number;
    hits?: number;
    ms?: number;
    share?: number;
    remark?: string;
  }[];
  readonly notes: readonly string[];
}

export interface Loader {
  readonly language?: string;
  /** Whether its kernels run in a process of their own. */
  readonly isProgram?: boolean;
  /** Chooses the tools that all of a run's files in this language will share. */
  settle?(files: readonly string[], tools: Tools): Tools;
  /** Runs none of the file. A throw fails the file's cases, with its message. */
  survey(file: string, text: string, tools: Tools, expression?: string): Survey | Promise<Survey>;
  /** What the words of an expression may be. Without this, a point is a number. */
  readonly kindsOf?: KindsOf;
  /** What the file would need for full control, to end the message that it has no kernel. */
  readonly entryPoint: string;
  /** The ways to make a call's arrays, the likeliest first. Without this, only the channels are open. */
  arraysFor?(call: Call): Arrays[];
  /** Whether --build applies to it. */
  readonly takesBuild?: boolean;
  /** Runs in the strategy's own process. A throw fails the file's cases, with its message. */
  load(source: UserFile, tools: Tools): Strategy | Promise<Strategy>;
  /** Looks into a loaded kernel with its language's own tools. Without this, V8's profiler does. */
  profile?(source: UserFile, tools: Tools, job: ProfileJob): Promise<LineFindings>;
  /** The paths that a file's text may import or include, relative to its folder. */
  importsIn(text: string): string[];
}
