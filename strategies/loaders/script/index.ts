// A user's JavaScript or TypeScript module.
import { createRequire } from 'node:module';
import { dirname, parse } from 'node:path';
import { compileFunction } from 'node:vm';
import type { Compute, Strategy } from '../../contract.js';
import type { Tools } from '../../index.js';
import { factsOf, factsOfCall } from '../facts.js';
import type { UserFile } from '../loader.js';
import { ONLY_ENTRY_POINT, type Survey } from '../survey.js';
import { editedText, filesOf, limitToSet, readSource } from '../text.js';
import { type Driver, driverOf, kernelOf, literal } from './driver.js';
import { guessesFor, isModule, isTypeScript, withoutTypes } from './hooks.js';
import { urlFor } from './import.js';
import { workplaceFor } from '../scratch.js';
import { keepFilesSafe } from './harmless.js';
import { closePage, NO_PAGE } from './page.js';

export const language = 'JavaScript';

export const entryPoint = 'export a default function (grid, counts), or a strategy with open()';

const asJavaScript = (file: string, text: string): string =>
  isTypeScript(file) ? withoutTypes(file, text) : text;

export async function survey(
  file: string,
  text: string,
  _: Tools,
  expression?: string,
): Promise<Survey> {
  const { surveyScript } = await import('./survey.js');
  try {
    return surveyScript(asJavaScript(file, text), parse(file).name, expression);
  } catch (error) {
    if (expression) throw error;
    return ONLY_ENTRY_POINT; // Loading it will say what is wrong.
  }
}

interface Exports {
  readonly default?: unknown;
  readonly declares?: string;
}

function checkFacts({ name, description, precisions }: Strategy): void {
  if (typeof name !== 'string' || name.trim() === '') throw new Error('its name must be some text');
  if (typeof description !== 'string') throw new Error('its description must be some text');
  const known = (list: unknown): boolean =>
    Array.isArray(list) && list.length > 0 && list.every((p) => p === 'f32' || p === 'f64');
  if (precisions !== undefined && !known(precisions)) {
    throw new Error(`its precisions must be a list of 'f32' or 'f64'`);
  }
}

/** A script from a page may rely on what a module forbids, such as a variable that is never declared. */
async function loadDriver(
  file: string,
  text: string,
  driver: string,
  tools: Tools,
): Promise<Driver> {
  const place = workplaceFor(filesOf(file, importsIn), tools);
  process.chdir(place.here);
  if (isModule(text)) {
    const url = urlFor(file, `${text}\nexport default ${driver}`);
    keepFilesSafe(place);
    return ((await import(url)) as { default: Driver }).default;
  }
  keepFilesSafe(place);
  const exports = {};
  const run = compileFunction(
    `${text}\nreturn ${driver}`,
    ['require', '__filename', '__dirname', 'exports', 'module', 'document'],
    {
      filename: file,
    },
  );
  return (run as (...args: unknown[]) => Driver)(
    createRequire(file),
    file,
    dirname(file),
    exports,
    { exports },
    NO_PAGE,
  );
}

export async function load(source: UserFile, tools: Tools): Promise<Strategy> {
  const [{ file, call }, { params = {} }] = [source, tools];
  const text = editedText(source, params, literal, () => asJavaScript(file, readSource(file)));
  if (call) {
    const [limit, value] = limitToSet(source, params) ?? [];
    const preset = limit ? `;${limit} = ${literal(value!)};` : '';
    const driver = await loadDriver(file, text! + preset, driverOf(call, params), tools);
    closePage();
    return { ...factsOfCall(file, call), open: ({ threads }) => kernelOf(driver, call, threads) };
  }
  let exports = (await import(urlFor(file, text))) as Exports;
  // CommonJS that was compiled from a module keeps its exports one level down.
  if ((exports.default as Exports | undefined)?.default) exports = exports.default as Exports;

  const facts = factsOf(file, exports.declares);
  if (typeof exports.default === 'function') {
    return { ...facts, open: () => ({ compute: exports.default as Compute }) };
  }
  const own = exports.default as Strategy | undefined;
  if (typeof own?.open !== 'function') {
    throw new Error(
      'its default export must be a function (grid, counts), or a strategy with open()',
    );
  }
  const strategy = {
    ...facts,
    ...own,
    open: own.open.bind(own),
    unavailable: own.unavailable?.bind(own),
  };
  checkFacts(strategy);
  return strategy;
}

export function importsIn(text: string): string[] {
  return [...text.matchAll(/(?:from|import|require)\s*\(?\s*['"](\.[^'"\0]+)['"]/g)].flatMap(
    ([, name]) => [name, ...guessesFor(name)],
  );
}
