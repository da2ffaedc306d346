// Builds the sources of a command into a program. A build serves one run alone, so it is never stale.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, renameSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { joinFlags, splitFlags } from '../../system/flags.js';
import { findProgram, whyOnlyAStub } from '../../system/programs.js';
import { driverFor, shortVersion } from '../c/compiler.js';
import type { Kernel } from '../contract.js';
import type { Tools } from '../index.js';
import { readSource } from '../loaders/text.js';
import { type Language, USES_MPI, USES_OPENMP } from './languages.js';
import { mathLibrary, windowsFlags } from '../c/windows.js';

export interface Built extends Pick<Kernel, 'label' | 'compiled'> {
  /** What stands in the command in place of the source. */
  readonly words: readonly string[];
}

/** A case that lacks its tool is skipped, and has not failed. */
export class MissingTool extends Error {}

export function findTool(candidates: readonly string[], advice: string): string {
  const found = candidates
    .flatMap((name) => findProgram(name) ?? [])
    .find((path) => !whyOnlyAStub(path));
  if (!found) throw new MissingTool(`it needs ${candidates[0]}, which is not installed: ${advice}`);
  return found;
}

export const MPI_ADVICE = 'install MPICH or Open MPI';

function compilerFor(language: Language, text: string, build?: string): string[] {
  const { name, tools, advice, flags = '', mpi } = language;
  const isC = name === 'C' || name === 'C++';
  if (build) {
    const [tool, ...own] = splitFlags(build, 'build');
    return [
      findTool([isC ? driverFor(name, tool) : tool], advice),
      ...(name === 'Go' && own[0] !== 'build' ? ['build'] : []),
      ...own,
    ];
  }
  const usesMpi = mpi && USES_MPI.test(text);
  const named = isC ? process.env[name === 'C' ? 'CC' : 'CXX'] : undefined;
  const usual = [...(named ? [named] : []), ...tools.split(' ').filter((tool) => tool !== 'java')];
  return [usesMpi ? findTool([mpi], MPI_ADVICE) : findTool(usual, advice), ...flags.split(' ')];
}

/** The first line with a version in it. */
export function versionOf(tool: string): string {
  const ask = basename(tool).startsWith('go') ? 'version' : '--version';
  const { stdout, stderr } = spawnSync(tool, [ask], {
    encoding: 'utf8',
    timeout: 10_000,
    windowsHide: true,
  });
  return /^.*\d\.\d.*$/m.exec(`${stdout}\n${stderr}`)?.[0].trim() ?? basename(tool);
}

/** "gcc 12.2.0", "go 1.19.8". */
export function labelOf(tool: string, version: string, { name }: Language): string {
  if (name === 'C' || name === 'C++') return shortVersion(version, name);
  return `${parse(tool).name} ${/\d+\.\d+(\.\d+)?/.exec(version.replace(/\(.*?\)/g, ''))?.[0] ?? ''}`.trim();
}

function mainClassOf(file: string): string {
  const text = readSource(file).replace(/\/\*[^]*?\*\/|\/\/.*/g, '');
  const inPackage = /^\s*package\s+([\w.]+)/m.exec(text)?.[1];
  const classes = Array.from(text.matchAll(/\bclass\s+(\w+)/g), ([, name]) => name);
  const { name } = parse(file);
  return (
    (inPackage ? `${inPackage}.` : '') + (classes.includes(name) ? name : (classes[0] ?? name))
  );
}

export function build(
  language: Language,
  sources: readonly string[],
  home: string,
  tools: Tools,
): Built {
  const text = sources.map(readSource).join('\n');
  const [tool, ...flags] = compilerFor(language, text, tools.build);
  const isLikeC = !!language.mpi;
  const more = [
    ...(language.openMp && USES_OPENMP.test(text) && !tools.build ? [language.openMp] : []),
    ...(isLikeC && language.name !== 'Fortran' ? splitFlags(tools.cflags ?? '') : []),
  ];
  const system =
    /^C(\+\+)?$/.test(language.name) && process.platform === 'win32'
      ? windowsFlags([tool])
      : mathLibrary();
  // Libraries must follow the sources.
  const isLate = (flag: string): boolean => isLikeC && /^-l/.test(flag);
  const wordsFor = (folder: string, files: readonly string[]): string[] => [
    ...flags.filter((flag) => !isLate(flag)),
    ...language.ending!.split(' ').flatMap(
      (word) =>
        ({
          '{sources}': files,
          '{program}': join(folder, 'program.exe'),
          '{folder}': folder,
          '{system}': system,
        })[word] ?? word,
    ),
    ...flags.filter(isLate),
    ...more,
  ];
  const folder = join(
    tools.scratch!,
    createHash('sha256')
      .update(JSON.stringify([tool, wordsFor('', sources)]))
      .digest('hex')
      .slice(0, 16),
  );
  if (!existsSync(folder)) {
    const draft = mkdtempSync(`${folder}-`);
    // Fortran leaves its modules in the current folder, and Java finds the classes beside its file by a path.
    const isFortran = language.name === 'Fortran';
    const paths = language.name === 'Java' ? ['-sourcepath', dirname(sources[0])] : [];
    const files = isFortran ? [...sources.slice(1), sources[0]] : sources;
    const run = spawnSync(tool, [...paths, ...wordsFor(draft, files)], {
      cwd: isFortran ? draft : home,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      windowsHide: true,
    });
    if (run.status !== 0)
      throw new Error(
        `the ${language.name} compiler (${basename(tool)}) failed:\n${run.error?.message ?? run.stderr.trim()}`,
      );
    try {
      renameSync(draft, folder);
    } catch (error) {
      if (!existsSync(folder)) throw error; // Otherwise another case's process has built the same.
    }
  }
  const compiler = versionOf(tool);
  return {
    words:
      language.name === 'Java'
        ? [
            findTool([join(dirname(tool), 'java'), 'java'], language.advice),
            '-cp',
            folder,
            mainClassOf(sources[0]),
          ]
        : [join(folder, 'program.exe')],
    label: labelOf(tool, compiler, language),
    compiled: { line: joinFlags([basename(tool), ...wordsFor('.', sources)]), compiler },
  };
}
