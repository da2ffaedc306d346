// Finds the user's compiler, and keeps what it builds in a per-user cache.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import envPaths from 'env-paths';
import { cpuModel, readSystemFile } from '../../system/cores.js';
import { packagePath } from '../../system/paths.js';
import { findProgram } from '../../system/programs.js';

export type Language = 'C' | 'C++';

const USUAL_NAMES = { C: ['cc', 'gcc', 'clang'], 'C++': ['c++', 'g++', 'clang++'] };
const VARIABLE = { C: 'CC', 'C++': 'CXX' };

function words(text: string): string[] {
  return text.split(/\s+/).filter(Boolean);
}

/** The compiler's command, such as ["/usr/bin/ccache", "gcc"]. */
function findCompiler(language: Language): string[] | undefined {
  const chosen = process.env[VARIABLE[language]]?.trim();
  const commands = chosen ? [[chosen], words(chosen)] : USUAL_NAMES[language].map((name) => [name]);
  for (const [name, ...args] of commands) {
    const path = findProgram(name);
    if (path) return [path, ...args];
  }
  return undefined;
}

export function whyNoCompiler(language: Language): string | undefined {
  if (findCompiler(language)) return undefined;
  const variable = VARIABLE[language];
  return process.env[variable]
    ? `no ${language} compiler: ${variable} is "${process.env[variable]}", which is not a program`
    : `no ${language} compiler was found: install gcc or clang, or set ${variable}`;
}

/** Runs the compiler and returns what it printed. Throws with its errors. */
export function runCompiler(language: Language, args: readonly string[]): string {
  const [program, ...own] = findCompiler(language) ?? [];
  if (!program) throw new Error(whyNoCompiler(language));
  const run = spawnSync(program, [...own, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (run.status === 0) return run.stdout;
  const said = run.error?.message ?? run.stderr.trim();
  throw new Error(`the ${language} compiler (${basename(program)}) failed${said && `:\n${said}`}`);
}

export function compilerVersion(): string | undefined {
  try {
    return runCompiler('C', ['--version']).split('\n')[0].trim();
  } catch {
    return undefined;
  }
}

/** Without -ffp-contract=off, compilers fuse multiply-adds, which round differently. */
export function baseFlags(): string[] {
  const native = process.arch === 'x64' ? '-march=native' : '-mcpu=native';
  const target = words(process.env.MANDELBENCH_TARGET ?? native);
  return [
    '-O2',
    ...target,
    '-ffp-contract=off',
    '-fPIC',
    '-pthread',
    `-I${packagePath('include')}`,
  ];
}

let fallbackFolder: string | undefined;

function cacheFolder(): string {
  const folder = process.env.MANDELBENCH_CACHE || envPaths('mandelbench', { suffix: '' }).cache;
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return folder;
  } catch {
    // Passed on to our child processes, so that one run compiles once.
    fallbackFolder ??= fs.mkdtempSync(join(tmpdir(), 'mandelbench-'));
    return (process.env.MANDELBENCH_CACHE = fallbackFolder);
  }
}

/** A home folder may be shared by machines with different CPUs and compilers. */
function machineIdentity(language: Language): unknown[] {
  const command = findCompiler(language) ?? [];
  const program = command.length > 0 ? fs.statSync(command[0]) : undefined;
  const features = /^(flags|Features)\s*:.*$/m.exec(readSystemFile('/proc/cpuinfo'))?.[0];
  return [command, program?.size, program?.mtimeMs, process.arch, cpuModel(), features];
}

export interface Build {
  readonly language: Language;
  readonly source: string;
  readonly flags: readonly string[];
  /** All the text that goes into it, headers included. */
  readonly contents: readonly (string | Buffer)[];
}

/** The path of the shared library, which is compiled now unless the cache has it. */
export function compile({ language, source, flags, contents }: Build, afresh = false): string {
  const args = [...baseFlags(), '-shared', source, ...flags];
  const hash = createHash('sha256').update(JSON.stringify([args, machineIdentity(language)]));
  for (const text of contents) hash.update(text);
  const ending = process.platform === 'win32' ? 'dll' : 'so';
  const library = join(cacheFolder(), `${hash.digest('hex').slice(0, 32)}.${ending}`);
  if (!afresh && fs.existsSync(library)) return library;

  // Another run may be building the same file. Each renames a whole one into place.
  const draft = `${library}.${crypto.randomUUID()}.${ending}`;
  try {
    runCompiler(language, [...args, '-o', draft]);
    fs.renameSync(draft, library);
  } finally {
    fs.rmSync(draft, { force: true });
  }
  return library;
}
