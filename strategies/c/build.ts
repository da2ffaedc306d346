// Builds a shared library, unless the cache has one that was made from just the same.
import * as fs from 'node:fs';
import { basename } from 'node:path';
import { cachePath } from '../../system/cache.js';
import { cpuModel, readSystemFile } from '../../system/cores.js';
import { renameOver } from '../../system/draft.js';
import { splitFlags } from '../../system/flags.js';
import { packagePath } from '../../system/paths.js';
import { type Choice, findCompiler, runCompiler, words } from './compiler.js';
import { windowsFlags } from './windows.js';

export interface Build extends Choice {
  readonly source: string;
  readonly flags: readonly string[];
  /** All that goes into it, headers and libraries included. */
  readonly contents: readonly (string | Buffer)[];
}

/** Without -ffp-contract=off, compilers fuse multiply-adds, which round differently. */
export function baseFlags(choice: Choice, platform = process.platform): string[] {
  const { build } = choice;
  const native = process.arch === 'x64' ? '-march=native' : '-mcpu=native';
  const target = words(process.env.MANDELBENCH_TARGET ?? native);
  return [
    ...(build ? splitFlags(build, 'build').slice(1) : ['-O2', ...target, '-ffp-contract=off']),
    ...(platform === 'win32' ? windowsFlags(findCompiler(choice) ?? []) : ['-fPIC']),
    '-pthread',
    `-I${packagePath('include')}`,
  ];
}

const argsOf = (build: Build): string[] => [
  ...baseFlags(build),
  '-shared',
  build.source,
  ...build.flags,
];

/** As it is recorded, with the name of the user's file in place of our copy of it. */
export function compileLine(build: Build, file: string): string {
  const [program, ...own] = findCompiler(build)!;
  return [basename(program), ...own, ...argsOf({ ...build, source: file })]
    .map((word) => (/\s/.test(word) ? `"${word}"` : word))
    .join(' ')
    .replace(packagePath('include'), 'mandelbench/include');
}

/** A home folder may be shared by machines with different CPUs and compilers. */
function machineIdentity(choice: Choice): unknown[] {
  const command = findCompiler(choice) ?? [];
  const program = command.length > 0 ? fs.statSync(command[0]) : undefined;
  const features = /^(flags|Features)\s*:.*$/m.exec(readSystemFile('/proc/cpuinfo'))?.[0];
  return [command, program?.size, program?.mtimeMs, process.arch, cpuModel(), features];
}

/** The path of the shared library, which is compiled now unless the cache has it. */
export function compile(build: Build, afresh = false): string {
  const args = argsOf(build);
  const ending = process.platform === 'win32' ? 'dll' : 'so';
  const library = `${cachePath([JSON.stringify([args, machineIdentity(build)]), ...build.contents])}.${ending}`;
  if (!afresh && fs.existsSync(library)) return library;

  // Another run may be building the same file. Each renames a whole one into place.
  const draft = `${library}.${crypto.randomUUID()}.${ending}`;
  try {
    runCompiler(build, [...args, '-o', draft]);
    renameOver(draft, library);
  } catch (error) {
    // Windows lets nobody replace a library that the other run has loaded by now.
    if (afresh || !fs.existsSync(library)) throw error;
  } finally {
    fs.rmSync(draft, { force: true });
  }
  return library;
}
