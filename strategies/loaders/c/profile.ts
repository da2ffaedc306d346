// Time by line for C and C++, and what the compiler says of each loop.
import { join, normalize, resolve, sep } from 'node:path';
import { rollups } from 'd3-array';
import { groupsOf } from '../../../system/lists.js';
import { findProgram } from '../../../system/programs.js';
import { baseFlags, type Build, compile } from '../../c/build.js';
import { compilerVersion, runCompiler } from '../../c/compiler.js';
import type { LineFindings, ProfileJob } from '../loader.js';
import { type Hit, samplesOf } from './samples.js';
import { newScratch } from '../../../system/scratch.js';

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
    // With -g, clang for macOS goes on to read its output, which therefore must be a real file.
    join(newScratch(), 'remarks'),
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

/** "40.0% of the time is in hypot", for each function that takes a part worth the name. */
function calleesIn(own: readonly Hit[], total: number): string[] {
  return groupsOf(own, ({ callee }) => callee)
    .filter((same) => same[0].callee && same.length >= 0.005 * total)
    .map(
      (same) =>
        `${((100 * same.length) / total).toFixed(1)}% of all the time is in its call of ${same[0].callee}`,
    );
}

/** The build must be the one that is loaded, and have -g. */
export async function profileBuild(
  build: Build,
  file: string,
  { beforeCalls, ...job }: ProfileJob & { beforeCalls: () => void },
): Promise<LineFindings> {
  const remarks = vectorisingRemarks(build, file);
  const addr2line = findProgram('llvm-addr2line') ?? findProgram('addr2line');
  const notes = [
    remarks.size > 0
      ? 'Under a line is what the compiler says of vectorising it.'
      : 'The compiler said nothing of any loop, so at these flags it may not have tried to vectorise.',
  ];
  const library = compile(build);
  beforeCalls();
  const shares = new Map<number, number>();
  if (process.platform !== 'linux')
    notes.push('Time by line needs Linux. Here, use Instruments or Visual Studio.');
  else if (!addr2line) notes.push('Time by line needs addr2line: install the package binutils.');
  else {
    const samples = await samplesOf(library, file, addr2line, job);
    for (const own of groupsOf(samples, ({ line }) => line)) {
      const [{ line }] = own;
      shares.set(line, own.length / samples.length);
      const said = [...calleesIn(own, samples.length), remarks.get(line)].filter(Boolean);
      if (said.length > 0) remarks.set(line, said.join('; '));
    }
    notes.push(
      `From ${samples.length.toLocaleString('en')} samples of the calling thread. A line's share includes what was inlined into it, and what it calls outside the file. A sample lands on the instruction after a slow one, so read neighbouring lines together.`,
    );
  }
  const lines = [...new Set([...shares.keys(), ...remarks.keys()])].map((line) => ({
    line,
    share: shares.get(line),
    remark: remarks.get(line),
  }));
  return { tool: 'sampling', lines, notes };
}
