// What a language must provide, so that users can name a file in it.
import type { Strategy } from '../contract.js';
import type { Tools } from '../index.js';

export interface Loader {
  /** Runs in the strategy's own process. A throw fails the file's cases, with its message. */
  load(file: string, tools: Tools): Strategy | Promise<Strategy>;
  /** The paths that a file's text may import or include, relative to its folder. */
  importsIn(text: string): string[];
}
