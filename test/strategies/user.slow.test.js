import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import { bench, verify } from '#dist/index';
import { packagePath } from '#dist/system/paths';
import { withImports } from '#dist/strategies/loaders/index';
import { folderWith, needs, needsPython, posix } from '../support/commands.js';
import { script, thenDoing } from '../support/kernels.js';

const python = needsPython('numba', 'numexpr');

test(
  'an example of the contract is exact in each language',
  { ...python, ...needs('cc') },
  async () => {
    const strategies = ['hypot.ts', 'openmp.c', 'python/numpy_masks.py'].map((file) =>
      packagePath(`examples/${file}`),
    );
    const checks = await verify({ strategies, sizes: '37x23' });
    assert.deepEqual(
      checks.map((c) => `${c.status} ${c.differingPixels}`),
      Array(3).fill('ok 0'),
    );
  },
);

function check(files, study = {}) {
  const folder = folderWith(files);
  return verify({ strategies: [join(folder, Object.keys(files)[0])], sizes: 24, ...study });
}

test('TypeScript may import other files, and be saved on Windows', async () => {
  const main =
    "\ufeffimport fill from './loop';\r\nenum Unused { A }\r\nexport default (g: object, c: Uint32Array): void => fill(g, c);\r\n";
  const [{ status, strategy }] = await check({
    'my kernel.ts': Buffer.from(main, 'utf16le'),
    'loop.ts': script(),
  });
  assert.deepEqual([strategy, status], ['my kernel', 'ok']);
});

for (const [style, text] of Object.entries({
  CommonJS: "const path = require('node:path'); export = fill;",
  'a module': 'export default fill;',
})) {
  test(`a .cts file loads, written as ${style}`, async () => {
    const [{ status, reason }] = await check({
      'k.cts': script(`const unused: number = 1;\n${text}`),
    });
    assert.equal(status, 'ok', reason);
  });
}

test('files with one name stay apart, and none takes a built-in name', async () => {
  const files = {
    'a/mine.js': script(),
    'b/mine.js': thenDoing('counts[0]++'),
    'split.js': script(),
  };
  const folder = folderWith(files);
  const checks = await verify({
    strategies: Object.keys(files).map((name) => join(folder, name)),
    sizes: 24,
  });
  assert.deepEqual(
    checks.map((c) => `${c.strategy} ${c.status}`),
    ['a/mine.js ok', 'b/mine.js wrong', 'split.js ok'],
  );
});

test('the files that a strategy imports are found, in each language', async () => {
  const folder = folderWith({
    'a.ts': "import x from './b.js';",
    'b.ts': "require('./sub/c'); import 'node:fs';",
    'sub/c.js': "import '../a.ts';",
    'a.py': 'import numpy, b\nfrom sub.c import x',
    'b.py': '',
    'sub/c.py': '',
    'a.c': '#include "mandelbench.h"\n#include "b.h"',
    'b.h': '',
  });
  const names = async (file) =>
    (await withImports(join(folder, file))).map((path) => relative(folder, path)).join(' ');
  assert.deepEqual(await Promise.all(['a.ts', 'a.py', 'a.c'].map(names)), [
    'a.ts b.ts sub/c.js',
    'a.py b.py sub/c.py',
    'a.c b.h',
  ]);
});

const FAILURES = [
  ['empty.js', '', /no kernel was found.*export a default function/],
  ['syntax.ts', 'export default (', /Unexpected end of file/],
  [
    'declares.js',
    script('export const declares = "quick"; export default fill;'),
    /declares "quick"/,
  ],
  ['broken.c', '#include "mandelbench.h"\nint main( {', /broken\.c:2:\d+: error/, needs('cc')],
  ['other.c', 'void other(void) {}', /define mandelbench_compute/, needs('cc')],
  [
    'raises.py',
    'def compute(grid, counts):\n    1 / 0\n',
    /ZeroDivisionError.*raises\.py, line 2/,
    python,
  ],
  [
    'lacks.py',
    'import no_such_package\ndef compute(grid, counts): pass\n',
    /no_such_package.*--python/,
    python,
  ],
  ['mute', '#!/bin/sh\necho oh dear >&2; exit 3\n', /exited with code 3.*oh dear/, posix],
];

for (const [name, text, reason, options] of FAILURES) {
  test(`${name} fails, and says why`, options, async () => {
    const [c] = await check({ [name]: text });
    assert.equal(c.status, 'failed');
    assert.match(c.reason, reason);
  });
}

test('--cflags reach the compiler, and a thread sweep reaches OpenMP', needs('gcc'), async () => {
  const source = readFileSync(packagePath('examples/openmp.c'), 'utf8')
    .replace('<stddef.h>', '<stddef.h>\n#include <omp.h>')
    .replace(
      'const double radius2',
      'if (omp_get_max_threads() != WANTED) return;\nconst double radius2',
    );
  const checks = await check(
    { 'threads.c': source },
    { cflags: '-fopenmp -DWANTED=3', threads: '1,3' },
  );
  assert.deepEqual(
    checks.map((c) => `${c.threads} ${c.status}`),
    ['1 wrong', '3 ok'],
  );
});

test(
  'a thread sweep reaches Numba, and what Python prints is not taken for counts',
  python,
  async () => {
    const source = readFileSync(packagePath('examples/python/numba_parallel.py'), 'utf8').replace(
      '    is_julia, radius2 =',
      '    import numba\n    print("mandelbench counts 1")\n    assert numba.get_num_threads() == 3\n    is_julia, radius2 =',
    );
    const [{ status, label }] = await check({ 'numba.py': source }, { threads: 3 });
    assert.match(`${status}: ${label}`, /^ok: Python 3[\d.]+, NumPy [\d.]+, Numba \d/);
  },
);

test("a program's own time is what is recorded", needs('perl'), async () => {
  const source = readFileSync(packagePath('examples/program.pl'), 'utf8').replace(
    'counts $ms',
    'counts 0.125',
  );
  const { cases } = await bench({
    strategies: [join(folderWith({ mine: source }), 'mine')],
    sizes: 4,
    iterations: 4,
    rounds: 2,
    budget: 0.01,
  });
  assert.equal(cases[0].medianMs, 0.125);
  assert.ok(cases[0].wallMs > 0);
});
