// The text that runs in place of a user's file, and the files that it needs.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isFile } from '../../system/programs.js';
import { decodeText } from '../../system/text.js';
import type { Params, Syntax } from './call.js';
import type { Loader, UserFile } from './loader.js';
import { applyEdits, type Edit, reachable } from './survey.js';
import { isNotebook, scriptOfNotebook } from './notebook.js';

export function readSource(file: string): string {
  const text = decodeText(readFileSync(file));
  return isNotebook(file) ? scriptOfNotebook(text) : text;
}

/** The params that are for the file's globals and macros, and not for the call's arguments. */
export function constantsIn(
  { call, constants = {} }: UserFile,
  params: Params = {},
): [string, Params[string]][] {
  const isArgument = (name: string): boolean =>
    !!call && (call.args.includes(name) || call.signature.parameters.some((p) => p.name === name));
  return Object.entries(params).filter(
    ([name]) => Object.hasOwn(constants, name) && !isArgument(name),
  );
}

/** The name and the value of the global limit that must be set before the call. A --param wins. */
export function limitToSet(
  { call, limit }: UserFile,
  params: Params = {},
): [string, Params[string]] | undefined {
  const name = call?.signature.looseLimit?.name;
  return name === undefined ? undefined : [name, params[name] ?? limit!];
}

/** With only what the call needs, and with the values of --param. Nothing, if the file runs as it is. */
export function editedText(
  source: UserFile,
  params: Params | undefined,
  literal: Syntax['literal'],
  read = (): string => readSource(source.file),
): string | undefined {
  const swept = constantsIn(source, params);
  if (!source.call && swept.length === 0) return undefined;
  const values = swept.flatMap(([name, value]) =>
    source.constants![name].map(([start, end]): Edit => [start, end, ` ${literal(value)}`]),
  );
  return applyEdits(read(), [...(source.call?.signature.edits ?? []), ...values]);
}

/** The file itself, and all that its text imports or includes by a relative path. */
export function filesOf(file: string, importsIn: Loader['importsIn']): string[] {
  const importsOf = (one: string): string[] =>
    importsIn(readSource(one))
      .map((name) => resolve(dirname(one), name))
      .filter(isFile);
  return [...reachable([file], importsOf)];
}
