// Time by line for C and C++, and what the compiler says of each loop.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { normalize, resolve, sep } from 'node:path';
import { rollups } from 'd3-array';
import { packagePath } from '../../../system/paths.js';
import { findProgram } from '../../../system/programs.js';
import { baseFlags, type Build, compile } from '../../c/build.js';
import { compilerVersion, runCompiler } from '../../c/compiler.js';
import { loadLibrary } from '../../c/library.js';
import type { LineFindings, ProfileJob } from '../loader.js';

const CLANG_REMARKS = ['-Rpass', '-Rpass-missed', '-Rpass-analysis'].map(
  (flag) => `${flag}=loop-vectorize`,
);
const GCC_REMARKS = ['-fopt-info-vec-optimized-missed'];

/** By line of the file, in the compiler's own words. */
function vectorisingRemarks(build: Build, file: string): Map<number, string> {
  const asking = compilerVersion(build)?.includes('clang') ? CLANG_REMARKS : GCC_REMARKS;
  const { stderr } = runCompiler(build, [
    ...baseFlags(build),
    '-shared',
    build.source,
    ...build.flags,
    ...asking,
    '-o',
    devNull,
  ]);
  // Where #line has renamed the file, clang puts a remark at the function, and its real place in a note.
  const placed = stderr.replace(
    /^.*?(: remark: .*)\n(?:(?!.*: remark: ).*\n)*?.*could not determine the original source location for (.*)$/gm,
    '$2$1',
  );
  // clang leaves out the folders that a path shares with the working folder.
  const isTheFile = (path: string): boolean =>
    resolve(path) === file || file.endsWith(sep + normalize(path));
  const said = [
    ...placed.matchAll(/^(.*?):(\d+):\d+: (?:remark|optimized|missed): +(.*?)(?: \[-R.*\])?$/gm),
  ].filter(([, path, , words]) => isTheFile(path) && /loop|not vectorized/.test(words));
  return new Map(
    rollups(
      said,
      (same) =>
        [...new Set(same.map(([, , , words]) => words.replace(/\.$/, '')))].slice(0, 2).join('; '),
      ([, , line]) => Number(line),
    ),
  );
}

/** The offset in the library of each sample, or 0. */
async function sample(library: string, { call, ms }: ProfileJob): Promise<number[]> {
  const source = packagePath('strategies/loaders/c/sampler.c');
  const sampler = loadLibrary({
    language: 'C',
    source,
    flags: ['-ldl'],
    contents: [readFileSync(source)],
  });
  sampler.func('void start_sampling(void)')();
  for (const end = performance.now() + ms; performance.now() < end;) await call();
  const length = sampler.func('int32_t stop_sampling(void)')() as number;
  const offsetOf = sampler.func('uint32_t offset_of(int32_t, const char *)');
  return Array.from({ length }, (_, k) => offsetOf(k, library) as number);
}

/** Of the places that inlining has put at each offset, the innermost one in the file. */
function linesAt(
  offsets: readonly number[],
  library: string,
  file: string,
  addr2line: string,
): number[] {
  const input = offsets.map((offset) => offset.toString(16)).join('\n');
  const { stdout } = spawnSync(addr2line, ['-a', '-i', '-e', library], {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return stdout
    .split(/^0x.*\n/m)
    .slice(1)
    .map(
      (places) =>
        parseInt(
          places
            .split('\n')
            .find((place) => place.startsWith(`${file}:`))
            ?.slice(file.length + 1) ?? '',
        ) || 0,
    );
}

/** The build must be the one that is loaded, and have -g. */
export async function profileBuild(
  build: Build,
  file: string,
  job: ProfileJob,
): Promise<LineFindings> {
  const remarks = vectorisingRemarks(build, file);
  const addr2line = findProgram('addr2line') ?? findProgram('llvm-addr2line');
  const notes = [
    remarks.size > 0
      ? 'Under a line is what the compiler says of vectorising it.'
      : 'The compiler said nothing of any loop, so at these flags it may not have tried to vectorise.',
  ];
  const shares = new Map<number, number>();
  if (process.platform !== 'linux')
    notes.push('Time by line needs Linux. Here, use Instruments or Visual Studio.');
  else if (!addr2line) notes.push('Time by line needs addr2line: install the package binutils.');
  else {
    const library = compile(build);
    const samples = await sample(library, job);
    const tally = rollups(
      samples,
      ({ length }) => length / samples.length,
      (offset) => offset,
    );
    linesAt(
      tally.map(([offset]) => offset),
      library,
      file,
      addr2line,
    ).forEach((line, k) => shares.set(line, (shares.get(line) ?? 0) + tally[k][1]));
    notes.push(
      `From ${samples.length.toLocaleString('en')} samples of the calling thread, of which ${Math.round(100 * (shares.get(0) ?? 0))}% fell outside the file. A sample lands on the instruction after a slow one, so read neighbouring lines together.`,
    );
    shares.delete(0);
  }
  const lines = [...new Set([...shares.keys(), ...remarks.keys()])].map((line) => ({
    line,
    share: shares.get(line),
    remark: remarks.get(line),
  }));
  return { tool: 'sampling', lines, notes };
}
