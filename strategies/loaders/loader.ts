// What a language must provide, so that users can name a file in it.
import type { Strategy } from '../contract.js';
import type { Tools } from '../index.js';
import type { Call } from './call.js';
import type { Survey } from './survey.js';

/** A user's file, and what of it is to run. */
export interface UserFile {
  readonly file: string;
  /** Without one, the file's entry point runs. */
  readonly call?: Call;
  readonly runtime?: string;
  readonly constants?: Survey['constants'];
}

export interface Loader {
  /** Runs none of the file. A throw fails the file's cases, with its message. */
  survey(file: string, text: string, tools: Tools): Survey | Promise<Survey>;
  /** What the file would need for full control, to end the message that it has no kernel. */
  readonly entryPoint: string;
  /** Whether --build applies to it. */
  readonly takesBuild?: boolean;
  /** Runs in the strategy's own process. A throw fails the file's cases, with its message. */
  load(source: UserFile, tools: Tools): Strategy | Promise<Strategy>;
  /** The paths that a file's text may import or include, relative to its folder. */
  importsIn(text: string): string[];
}
