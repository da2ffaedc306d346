// Imports a user's module, with our hooks in place.
import nodeModule from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { cachedFile } from '../../../system/cache.js';
import { isFile } from '../../../system/programs.js';
import { guessesFor, INSTEAD, sourceAt } from './hooks.js';

type Hook<Context> = (
  name: string,
  context: Context,
  next: (name: string, context: Context) => unknown,
) => unknown;

/** From Node 22.15, and the only way that Node 26 does not deprecate. */
const { registerHooks } = nodeModule as {
  registerHooks?: (hooks: { resolve: Hook<{ parentURL?: string }>; load: Hook<object> }) => void;
};

let isHooked = false;

function hook(): void {
  if (!registerHooks) return nodeModule.register('./hooks.js', import.meta.url);
  // These hooks see every module of the process, and ours and those of packages need no help.
  const ours = new URL('../../../', import.meta.url).href;
  registerHooks({
    resolve(specifier, context, next) {
      const { parentURL } = context;
      const exists = (guess: string): boolean => isFile(fileURLToPath(new URL(guess, parentURL)));
      const guesses = parentURL?.startsWith('file:') ? guessesFor(specifier) : [];
      return next(
        guesses.length > 0 && !exists(specifier) ? (guesses.find(exists) ?? specifier) : specifier,
        context,
      );
    },
    load: (url, context, next) =>
      (url.startsWith(ours) ? undefined : sourceAt(url)) ?? next(url, context),
  });
}

/** The URL to import. With `text`, that runs in the file's place, and imports what the file would. */
export function urlFor(file: string, text?: string): string {
  if (!isHooked) hook();
  isHooked = true;
  const url = pathToFileURL(file);
  if (text !== undefined) url.searchParams.set(INSTEAD, cachedFile('kernel.js', text));
  return url.href;
}
