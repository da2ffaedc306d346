// A user's C or C++ file: one of its functions, or the entry point of include/mandelbench.h.
import { messageOf } from '../../../system/errors.js';
import { koffi, type Library } from '../../../system/ffi.js';
import { type Build, compile, compileLine } from '../../c/build.js';
import { type Choice, compilerVersion, shortVersion, whyNoCompiler } from '../../c/compiler.js';
import { computeWith, loadLibrary } from '../../c/library.js';
import type { Strategy } from '../../contract.js';
import type { Tools } from '../../index.js';
import { factsOf, factsOfCall, unavailableFile } from '../facts.js';
import type { LineFindings, ProfileJob, UserFile } from '../loader.js';
import type { Survey } from '../survey.js';
import { filesOf, readSource } from '../text.js';
import { kernelOfDriver } from './kernel.js';
import { NO_LIBOMP } from './inputs.js';
import type { KindsOf } from '../expression.js';
import { workplaceFor } from '../scratch.js';
import { copyNamedIn } from './harmless.js';
import { importsIn } from './names.js';
import { inTheirTerms } from './errors.js';
import { buildOf, choiceFor, type OwnBuild, sourcesOf } from './build.js';

export const entryPoint =
  'include "mandelbench.h" and define mandelbench_compute as declared there';

export const language = 'C';

export const takesBuild = true;

export { importsIn };

export const settle = (cFiles: readonly string[], tools: Tools): Tools => ({ ...tools, cFiles });

/** The C compiler takes a buffer of any type for any other, so the probes must tell which it is. */
export const kindsOf: KindsOf = (word) =>
  word === 'point'
    ? [{}]
    : [
        ...[
          'int',
          'unsigned char',
          'double',
          'unsigned',
          'unsigned short',
          'float',
          'long',
          'char',
        ].map((type) => ({ kind: 'array', type, container: 'pointer' }) as const),
        { kind: 'array', type: 'int', container: 'vector' },
      ];

export async function survey(
  file: string,
  text: string,
  tools: Tools,
  expression?: string,
): Promise<Survey> {
  const headers = filesOf(file, importsIn).slice(1).map(readSource).join('\n');
  const found = await (await import('./survey.js')).surveyC(text, headers, expression);
  const { functions, spelt } = found;
  // A user who links files of their own has said which they are.
  const linksOwn = /\.(c|cpp|cc|cxx|o|a|so)\b/.test(`${tools.cflags} ${tools.build}`);
  if (linksOwn || ![...functions, spelt].some((one) => one?.callsOtherFiles)) return found;
  const link = await (await import('./linking.js')).linkerFor(file, tools.cFiles ?? []);
  return { ...found, functions: functions.map(link), spelt: spelt && link(spelt) };
}

function declaredBy(library: Library): string {
  try {
    return library.func('const char *mandelbench_facts(void)')() as string;
  } catch {
    return '';
  }
}

function whyUnavailable(choice: Choice): string | undefined {
  try {
    return whyNoCompiler(choice) ?? void koffi();
  } catch (error) {
    return messageOf(error);
  }
}

/** Where the command was typed. Flags may hold paths that start there. */
const HOME = process.cwd();

/** A function is built here, and loaded in a scratch folder, since even a global may open a file. */
function loadApart(source: UserFile, build: Build, tools: Tools): Library {
  compile(build);
  const sources = sourcesOf(source).flatMap((one) => filesOf(one, importsIn));
  process.chdir(workplaceFor(sources, tools).here);
  copyNamedIn(sources.map(readSource).join('\n'));
  return loadLibrary(build);
}

function libraryOf(source: UserFile, tools: Tools): [OwnBuild?, Library?] {
  try {
    const build = buildOf(source, tools);
    return [build, build && (source.call ? loadApart(source, build, tools) : loadLibrary(build))];
  } catch (error) {
    throw source.call ? inTheirTerms(error, source.call) : error;
  }
}

export function load(source: UserFile, tools: Tools): Strategy {
  const { file, call } = source;
  const missing = whyUnavailable(choiceFor(file, tools));
  const [build, library] = missing ? [] : libraryOf(source, tools);
  if (!build || !library) return unavailableFile(source, missing ?? NO_LIBOMP);
  try {
    if (!call) computeWith(library, 1);
  } catch {
    throw new Error(`it must ${entryPoint}`);
  }
  const facts = call ? factsOfCall(file, call) : factsOf(file, declaredBy(library));
  const hasPragma =
    call?.signature.isThreaded ?? /^\s*#\s*pragma\s+omp\s+parallel/m.test(readSource(file));
  const compiler = compilerVersion(build) ?? 'an unknown compiler';
  const label =
    shortVersion(compiler, build.language) +
    (hasPragma && !build.hasOpenMp ? ', without -fopenmp' : '');
  return {
    ...facts,
    threaded: facts.threaded || (hasPragma && build.hasOpenMp),
    language,
    runsIn: `compiled ${build.language}`,
    open: ({ threads }) => ({
      label,
      filesRead: () => build.files,
      compiled: { line: compileLine(build, file), compiler },
      ...(call ? kernelOfDriver(library, threads) : { compute: computeWith(library, threads) }),
    }),
  };
}

export async function profile(
  source: UserFile,
  tools: Tools,
  job: ProfileJob,
): Promise<LineFindings> {
  const { profileBuild } = await import('./profile.js');
  const workplace = process.cwd();
  process.chdir(HOME);
  const build = buildOf(source, tools)!;
  return profileBuild(build, source.file, { ...job, beforeCalls: () => process.chdir(workplace) });
}
