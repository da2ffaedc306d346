// Finds the other files that define what a function calls. Each is linked with only what is needed of it.
import { readdirSync } from 'node:fs';
import { basename, dirname, join, parse as parsePath } from 'node:path';
import type { Signature } from '../survey.js';
import { filesOf, readSource } from '../text.js';
import { editsKeeping, type Item, itemsOf, keptFor } from './items.js';
import { identifiersIn, importsIn, startsThreads } from './names.js';
import { parse } from './parse.js';

const MOST_SIBLINGS = 100;

interface Source {
  readonly file: string;
  readonly text: string;
  readonly items: readonly Item[];
  readonly defined: readonly string[];
}

/** A function with a body or a variable, that other files can see. A method goes by its own name. */
function definedIn(items: readonly Item[]): string[] {
  return items
    .filter(
      ({ node, code, definition }) =>
        !/^\s*(static|extern(?!\s*"C"))\b/.test(code) &&
        (definition ?? (node.type === 'declaration' && !/^[^=]*\(/.test(code))),
    )
    .flatMap(({ names }) => names.map((name) => name.replace(/.*::/, '')));
}

/** The files that the run names come first, then those whose headers it includes, then the rest of its folder. */
async function sourcesBeside(file: string, inRun: readonly string[]): Promise<Source[]> {
  const folder = dirname(file);
  const isSource = (path: string): boolean =>
    (file.endsWith('.c') ? /\.c$/ : /\.(c|cpp|cc|cxx)$/).test(path);
  const headers = filesOf(file, importsIn).slice(1);
  const near = [...new Set([folder, ...headers.map(dirname)])]
    .flatMap((one) => readdirSync(one).map((name) => join(one, name)))
    .filter(isSource);
  const hasHeader = (path: string): boolean =>
    headers.some((header) => parsePath(header).name === parsePath(path).name);
  const named = inRun.filter((path) => isSource(path) && basename(path) !== basename(file));
  const ordered = [
    named.filter((path) => near.includes(path)),
    near.filter(hasHeader),
    near,
    named,
  ].flat();
  const paths = [...new Set(ordered)].filter((path) => path !== file && !headers.includes(path));
  return Promise.all(
    paths.slice(0, MOST_SIBLINGS).map(async (path) => {
      const text = readSource(path);
      const items = itemsOf(await parse(text));
      return { file: path, text, items, defined: definedIn(items) };
    }),
  );
}

/** Gives a function that adds, to any signature of the file, the files to link with it. */
export async function linkerFor(
  file: string,
  inRun: readonly string[],
): Promise<(signature: Signature) => Signature> {
  const others = await sourcesBeside(file, inRun);
  const own = definedIn(itemsOf(await parse(readSource(file))));
  return (signature) => {
    if (!signature.callsOtherFiles) return signature;
    const wanted = new Map<Source, string[]>();
    const names = new Set(identifiersIn(signature.neededCode + signature.code));
    const local = identifiersIn(signature.parameters.map(({ name }) => name).join(' '));
    for (const name of names) {
      const source =
        ![...own, ...local, 'main'].includes(name) &&
        others.find(({ defined }) => defined.includes(name));
      if (!source) continue;
      wanted.set(source, [...(wanted.get(source) ?? []), name]);
      for (const { mentions } of keptFor(source.items, wanted.get(source)!))
        for (const other of mentions) names.add(other);
    }
    const kept = [...wanted].map(([source, some]) => ({
      ...source,
      kept: keptFor(source.items, some),
    }));
    const code = kept.flatMap((one) => one.kept.map((item) => item.code)).join('\n');
    return {
      ...signature,
      linked: kept.map((one) => ({
        file: one.file,
        edits: editsKeeping(one.kept, one.items, one.text),
      })),
      neededCode: `${signature.neededCode}\n${code}`,
      isThreaded: signature.isThreaded || startsThreads(code),
    };
  };
}
