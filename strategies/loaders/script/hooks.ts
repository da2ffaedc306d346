// Lets Node import TypeScript. Types are stripped, and nothing else is changed: a bundler turns
// top-level constants into variables, and tsx wraps functions to keep their names. Both would
// change what is timed.
import { readFileSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { decodeText } from '../../../system/text.js';

/** TypeScript lets an import leave out the ending, or write .js for .ts. */
export function guessesFor(specifier: string): string[] {
  if (!specifier.startsWith('.')) return [];
  return [
    specifier.replace(/\.([cm]?)js$/, '.$1ts'),
    ...['.ts', '.js', '/index.ts', '/index.js'].map((end) => specifier + end),
  ];
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  let firstError: unknown;
  for (const candidate of [specifier, ...guessesFor(specifier)]) {
    try {
      return await next(candidate, context);
    } catch (error) {
      firstError ??= error;
    }
  }
  throw firstError;
};

export const load: LoadHook = async (url, context, next) => {
  const ending = /^file:.*\.(m?[jt]s)$/i.exec(url)?.[1].toLowerCase();
  if (!ending || (ending.endsWith('js') && url.includes('/node_modules/')))
    return next(url, context);
  const text = decodeText(readFileSync(fileURLToPath(url)));
  if (ending.endsWith('js')) {
    // `npm init` marks a folder as CommonJS, and people write modules in it all the same.
    const isModule = /^\s*export\s/m.test(text);
    return isModule ? { format: 'module', source: text, shortCircuit: true } : next(url, context);
  }
  const { transform } = await import('esbuild');
  const { code } = await transform(text, {
    loader: 'ts',
    target: `node${process.versions.node}`,
    sourcefile: fileURLToPath(url),
    sourcemap: 'inline',
  });
  return { format: 'module', source: code, shortCircuit: true };
};
