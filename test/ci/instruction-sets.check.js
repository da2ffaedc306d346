// The one C source, for each instruction set and under both compilers.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { promisify } from 'node:util';
import { packagePath } from '#dist/system/paths';
import { loadProgram } from '#dist/strategies/loaders/program/index';
import { folderWith, needs, startProgram } from '../support/commands.js';
import { countsBy, reference, tableOfGrids } from '../support/grids.js';

const exec = promisify(execFile);
const features = readFileSync('/proc/cpuinfo', 'utf8');
const x86 = { compilers: ['gcc', 'clang'], disassembler: 'objdump' };

const TARGETS = {
  // qemu has no AVX-512, so on a CPU without it that code is only compiled and read.
  'AVX-512': {
    ...x86,
    flags: '-march=skylake-avx512',
    vector: /vmulp[sd] .*zmm/,
    runner: features.includes('avx512vl') ? [] : undefined,
  },
  // So the same path also runs on every CPU, with each intrinsic written out in plain C.
  'AVX-512, through a stand-in': {
    ...x86,
    compilers: ['gcc'],
    flags: `-D__AVX512F__ -D__AVX512DQ__ -Wno-psabi -I${packagePath('test/ci/avx512')}`,
    vector: /\smulp[sd] /,
    runner: [],
  },
  AVX2: {
    ...x86,
    flags: '-march=haswell',
    vector: /vmulp[sd] .*ymm/,
    runner: features.includes('avx2') ? [] : ['qemu-x86_64', '-cpu', 'max'],
  },
  SSE2: { ...x86, flags: '-march=x86-64', vector: /\smulp[sd] /, runner: [] },
  NEON: {
    compilers: ['aarch64-linux-gnu-gcc', 'clang --target=aarch64-linux-gnu'],
    disassembler: 'aarch64-linux-gnu-objdump',
    flags: '-static',
    vector: /fmul\sv\d+\.(2d|4s)/,
    runner: ['qemu-aarch64'],
  },
};

const tables = Object.fromEntries(
  ['f64', 'f32'].map((precision) => [
    precision,
    tableOfGrids(precision).map(([name, grid]) => [name, grid, reference(grid)]),
  ]),
);

async function check(t, name, compiler, kernel, precision) {
  const { flags, disassembler, vector, runner } = TARGETS[name];
  const program = join(folderWith(), 'serve');
  const [cc, ...args] =
    `${compiler} ${flags} -O2 -ffp-contract=off -pthread -Wall -Werror -Wno-unused-function`.split(
      ' ',
    );
  const defines = [
    `-DKERNEL="${packagePath(`strategies/c/${kernel}.c`)}"`,
    ...(kernel === 'fastest' ? ['-DON_CREW'] : []),
    ...(precision === 'f32' ? ['-DF32'] : []),
  ];
  await exec(cc, [
    ...args,
    ...defines,
    `-I${packagePath('include')}`,
    packagePath('test/ci/serve.c'),
    '-lm',
    '-o',
    program,
  ]);
  assert.match((await exec(disassembler, ['-d', program], { maxBuffer: 2 ** 27 })).stdout, vector);
  if (!runner) return t.diagnostic(`This CPU cannot run ${name}.`);

  const [first, ...rest] = [...runner, program];
  assert.equal((await startProgram(first, rest).ended).stdout.split('\n')[0], name.split(',')[0]);
  const opened = await (await loadProgram(program, [first, ...rest])).open();
  t.after(() => opened.close());
  for (const [what, grid, expected] of tables[precision])
    assert.deepEqual(await countsBy(opened, grid), expected, what);
}

describe(
  'the vector kernels',
  { ...needs('gcc', 'clang', 'aarch64-linux-gnu-gcc', 'qemu-aarch64'), concurrency: 2 },
  () => {
    for (const [name, { compilers, runner }] of Object.entries(TARGETS)) {
      const claim = runner ? 'is exact' : 'compiles';
      for (const compiler of compilers) {
        for (const kernel of ['native-simd', 'fastest']) {
          for (const precision of ['f64', 'f32'])
            test(`${kernel} ${claim} in ${precision}, with ${name} from ${compiler}`, (t) =>
              check(t, name, compiler, kernel, precision));
        }
      }
    }
  },
);
