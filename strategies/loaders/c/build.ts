// The command that builds a user's C or C++ into a library.
import { dirname } from 'node:path';
import { joinFlags, splitFlags } from '../../../system/flags.js';
import { type Build } from '../../c/build.js';
import { type Choice } from '../../c/compiler.js';
import type { Tools } from '../../index.js';
import type { UserFile } from '../loader.js';
import { inputsOf, isOpenMp, withOpenMpFor, withoutMissingHeaders } from './inputs.js';
import { linkedWords, sourceToCompile } from './copies.js';
import { mathLibrary } from '../../c/windows.js';

export const choiceFor = (file: string, { build }: Tools): Choice => ({
  language: file.endsWith('.c') ? 'C' : 'C++',
  build,
});

export const sourcesOf = ({ file, call }: UserFile): string[] => [
  file,
  ...(call?.signature.linked ?? []).map((one) => one.file),
];

export type OwnBuild = Build & { hasOpenMp: boolean; files: string[] };

/** The build, or nothing if the file needs OpenMP and the compiler has none. */
export function buildOf(source: UserFile, tools: Tools): OwnBuild | undefined {
  const { file, call } = source;
  const choice = choiceFor(file, tools);
  const [compiler, ...built] = splitFlags(choice.build ?? '', 'build');
  const own = splitFlags(tools.cflags ?? '');
  if (call?.signature.isThreaded && !choice.build && !own.some(isOpenMp)) own.push('-fopenmp');
  // Libraries must follow the source, and OpenMP may bring one.
  const isLate = (flag: string): boolean =>
    /^-[lL]/.test(flag) || isOpenMp(flag) || /\.(a|o|so)$/.test(flag);
  const late = [...built.filter(isLate), ...own];
  const given = withOpenMpFor(choice, late);
  if (!given) return undefined;
  const compiled = sourceToCompile(source, tools.params ?? {}, choice.language);
  const flags = [
    ...linkedWords(source),
    ...given,
    ...(compiled === file ? [] : sourcesOf(source).flatMap((one) => ['-iquote', dirname(one)])),
    // A function that a library exports could be replaced at load time, and so is never inlined.
    ...(call ? ['-fvisibility=hidden'] : []),
    ...mathLibrary(),
    // Without this, a call to an undefined function links, and kills the process when it is reached.
    ...(process.platform === 'linux' ? ['-Wl,--no-undefined'] : []),
  ];
  const early = {
    ...choice,
    build: choice.build && joinFlags([compiler, ...built.filter((flag) => !isLate(flag))]),
  };
  const buildWith = (all: string[]): OwnBuild => ({
    ...early,
    source: compiled,
    flags: all,
    ...inputsOf(early, compiled, all),
    hasOpenMp: late.some(isOpenMp),
  });
  try {
    return buildWith(flags);
  } catch (error) {
    if (!call) throw error;
    return buildWith([...flags, ...withoutMissingHeaders(early, compiled, flags)]);
  }
}
