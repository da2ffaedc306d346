// From a name or a file to a Strategy.
import type { Strategy } from './contract.js';
import { loadBuiltIn } from './built-in.js';
import { type Tools } from './index.js';
import { loaderOf } from './loaders/index.js';
import type { UserFile } from './loaders/loader.js';

/** Plain data, so that it can be sent to the process that will run the strategy. */
export type Source = { readonly builtIn: string } | UserFile;

export async function loadStrategy(source: Source, tools: Tools): Promise<Strategy> {
  if ('builtIn' in source) return loadBuiltIn(source.builtIn, tools);
  return (await loaderOf(source.file)).load(source, tools);
}
