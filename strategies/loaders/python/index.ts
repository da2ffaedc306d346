// A user's Python or Cython file, which serve.py turns into a program.
import { spawnSync } from 'node:child_process';
import { messageOf } from '../../../system/errors.js';
import { packagePath } from '../../../system/paths.js';
import type { Strategy } from '../../contract.js';
import type { Tools } from '../../index.js';
import { factsOfCall, unavailableFile } from '../facts.js';
import type { LineFindings, ProfileJob, UserFile } from '../loader.js';
import { type FaultCode, KernelFault } from '../pixels.js';
import { loadProgram, request } from '../program/index.js';
import { ONLY_ENTRY_POINT, type Survey } from '../survey.js';
import { filesOf, readSource } from '../text.js';
import { interpreters, whyNoPython } from './interpreters.js';
import { dirname } from 'node:path';
import { A_GLOBAL_LIMIT } from '../names.js';
import { importsIn } from './imports.js';
import { jobFor } from './job.js';

export const language = 'Python';

export const isProgram = true;

export const entryPoint = 'define compute(grid, counts)';

/** The arguments that start one of our Python modules. */
const helper = (name: string): string[] => [
  '-B',
  packagePath('strategies/loaders/python/start.py'),
  name,
];

export { importsIn };
export { arraysFor, kindsOf } from './driver.js';

const lacksModule = (error: unknown): boolean =>
  error instanceof KernelFault && error.code === 'lacks-module';

function withAdvice(error: unknown): Error {
  const advice = lacksModule(error)
    ? '; install it, or choose another interpreter with --python'
    : '';
  return new Error(messageOf(error) + advice);
}

type Said = Survey & { readonly lacking: readonly string[] };

function surveyBy(interpreter: string, file: string, text: string, expression?: string): Said {
  const { stdout, stderr } = spawnSync(interpreter, helper('survey'), {
    input: JSON.stringify({ file, text, expression, aLimit: A_GLOBAL_LIMIT.source }),
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 60_000,
    windowsHide: true,
  });
  const said = JSON.parse(stdout?.trim().split('\n').at(-1) || '{}') as Partial<
    Said & { error: string; code: FaultCode }
  >;
  if (said.functions) return { ...(said as Said), runtime: interpreter };
  throw new KernelFault(
    said.code,
    said.error ?? `${interpreter} could not read it: ${stderr?.trim().split('\n').at(-1)}`,
  );
}

/** The first interpreter that serves each of the files as well as any does, if there is one. */
export function settle(files: readonly string[], tools: Tools): Tools {
  const all = interpreters(tools);
  if (files.length < 2 || all.length < 2) return tools;
  const lackingIn = (interpreter: string, file: string): number => {
    try {
      return surveyBy(interpreter, file, readSource(file)).lacking.length;
    } catch {
      return Infinity;
    }
  };
  const lacking: number[][] = [];
  for (const interpreter of all) {
    lacking.push(files.map((file) => lackingIn(interpreter, file)));
    if (lacking.at(-1)!.every((count) => count === 0)) break;
  }
  const best = lacking.findIndex((own) =>
    own.every((count, k) => lacking.every((other) => count <= other[k])),
  );
  return { ...tools, firstPython: all[best] };
}

/** For a whole script, which gets no stand-ins: the first interpreter that has all its imports, if one has. */
export function interpreterFor(script: string, tools: Tools): string | undefined {
  const all = interpreters(tools);
  const names = Array.from(readSource(script).matchAll(/^(?:from +(\w+)|import +([\w., ]+))/gm))
    .flatMap(([, from, list]) => (from ?? list).split(','))
    .flatMap((name) => /\w+/.exec(name) ?? []);
  const check =
    'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))';
  const hasAll = (python: string): boolean =>
    spawnSync(python, ['-c', check, ...names], { cwd: dirname(script), windowsHide: true })
      .status === 0;
  return (all.length > 1 && all.find(hasAll)) || all[0];
}

/** All of a file's kernels get one interpreter, or their times could not be compared. */
export function survey(file: string, text: string, tools: Tools, expression?: string): Survey {
  let [best, failure]: [Said?, unknown?] = [];
  for (const interpreter of interpreters(tools)) {
    try {
      const said = surveyBy(interpreter, file, text, expression);
      if (!best || said.lacking.length < best.lacking.length) best = said;
      if (said.lacking.length === 0) break;
    } catch (error) {
      if (!failure || lacksModule(failure)) failure = error;
    }
  }
  const isImported =
    /^from .* import \*/m.test(text) &&
    filesOf(file, importsIn).some((one) => /^def compute\(/m.test(readSource(one)));
  if (best && isImported) return { ...best, hasEntryPoint: true };
  // A file that has the entry point runs without a survey, which only --param would need.
  if (best || !failure || /^\s*def compute\(/m.test(text)) return best ?? ONLY_ENTRY_POINT;
  throw withAdvice(failure);
}

/**
 * Without --python, takes the first interpreter on the PATH that has the file's imports: Linux
 * distributions install NumPy for their own Python, which need not come first.
 */
export async function load(source: UserFile, tools: Tools): Promise<Strategy> {
  const { file, call, runtime } = source;
  const env = jobFor(source, tools);
  let lacking: unknown;
  const others = call ? [] : interpreters(tools);
  for (const interpreter of new Set(runtime ? [runtime, ...others] : others)) {
    try {
      const program = await loadProgram(file, [interpreter, ...helper('serve')], env);
      return call ? { ...program, ...factsOfCall(file, call) } : program;
    } catch (error) {
      if (!lacksModule(error)) throw error;
      lacking ??= error;
    }
  }
  if (lacking) throw withAdvice(lacking);
  return unavailableFile(source, whyNoPython());
}

export function profile(
  source: UserFile,
  tools: Tools,
  { grid }: ProfileJob,
): Promise<LineFindings> {
  const env = { ...process.env, ...jobFor(source, tools) };
  const lacking: string[] = [];
  for (const interpreter of interpreters(tools)) {
    const { stdout, stderr } = spawnSync(interpreter, helper('profiles'), {
      input: request(grid),
      env,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      windowsHide: true,
    });
    const last = stdout.trim().split('\n').at(-1)!;
    if (stdout.includes('mandelbench fault lacks-module')) continue;
    if (!last.startsWith('{')) throw new Error(stderr.trim().split('\n').at(-1));
    const findings = JSON.parse(last) as LineFindings | { lacking: string };
    if ('tool' in findings) return Promise.resolve(findings);
    lacking.push(findings.lacking);
  }
  const name = lacking.find((one) => one === 'line_profiler') ?? lacking[0];
  const notes = [
    `A profile by line needs the Python package ${name}: run "pip install ${name}", or choose another interpreter with --python.`,
  ];
  return Promise.resolve({ tool: 'no profiler', lines: [], notes });
}
