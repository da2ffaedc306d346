// What runs is the code that is named: the revision's under --against, and today's after an edit.
// Each kernel here is right as committed and wrong in the work tree, so no test depends on a time.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '#dist/system/paths';
import { findPrograms } from '#dist/system/programs';
import { BRIEF, folderWith, json, needs, needsPython, readJson, run } from '../support/commands.js';
import { commitAll } from '../support/git.js';
import { thenDoing } from '../support/kernels.js';

const C = `#include "mandelbench.h"
#include <extra.h>
void mandelbench_compute(const mandelbench_grid *g, uint32_t *out) {
  for (int p = 0; p < g->width * g->height; p++) {
    double x = 0, y = 0, t; uint32_t n = 0;
    for (; n < g->max_iterations && x * x + y * y <= 4; n++) t = x * x - y * y + g->re[p % g->width], y = 2 * x * y + g->im[p / g->width], x = t;
    out[p] = n + EXTRA;
  }
}`;
const python = (imports) => `${imports}
def compute(grid, counts):
    for j, b in enumerate(grid.im):
        for i, a in enumerate(grid.re):
            x = y = n = 0
            while n < grid.max_iterations and x * x + y * y <= 4:
                x, y, n = x * x - y * y + a, 2 * x * y + b, n + 1
            counts[j, i] = n + EXTRA
`;
const SMALL = ['--size', '16', ...BRIEF];
const writeExtras = (cwd, extra) => {
  mkdirSync(join(cwd, 'src'), { recursive: true });
  const texts = {
    h: `#define EXTRA ${extra}`,
    py: `EXTRA = ${extra}`,
    mjs: `export const EXTRA = ${extra};`,
  };
  for (const [ending, text] of Object.entries(texts))
    writeFileSync(join(cwd, `src/extra.${ending}`), `${text}\n`);
};
const linkTo = (name) => (cwd) => symlinkSync(join(cwd, 'src', name), join(cwd, name));
const IMPORTING = python('from extra import EXTRA');

for (const [way, file, text, flags, { prepare, env } = {}] of [
  ['-I in --build', 'k.c', C, ['--build', 'gcc -O1 -Isrc']],
  ['-isystem in --build', 'k.c', C, ['--build', 'gcc -isystem src']],
  ["the shell's CPATH", 'k.c', C, [], { env: { CPATH: 'src' } }],
  ['--env PYTHONPATH', 'k.py', IMPORTING, ['--env', 'PYTHONPATH=src']],
  [
    'an absolute link to a header',
    'k.c',
    C.replace('<extra.h>', '"extra.h"'),
    [],
    { prepare: linkTo('extra.h') },
  ],
  ['an absolute link to a module', 'k.py', IMPORTING, [], { prepare: linkTo('extra.py') }],
])
  test(
    `--against follows ${way} into the revision`,
    { ...needs('gcc'), ...needsPython() },
    async () => {
      const cwd = folderWith({ [file]: text });
      writeExtras(cwd, 0);
      prepare?.(cwd);
      commitAll(cwd);
      writeExtras(cwd, 7);
      const { cases } = await json(['bench', file, '--against', 'HEAD', ...SMALL, ...flags], {
        cwd,
        env,
        code: 1,
      });
      assert.deepEqual(
        cases.map((c) => [c.status, c.fromWorkTree]),
        [
          ['ok', undefined],
          ['wrong', undefined],
        ],
      );
    },
  );

for (const [file, textIn] of Object.entries({
  'k.c': (cwd) => C.replace('<extra.h>', `"${cwd}/src/extra.h"`),
  'k.py': () => python('import sys\nsys.path.append("src")\nfrom extra import EXTRA'),
  'k.mjs': (cwd) => thenDoing('', `import '${cwd}/src/extra.mjs';`),
}))
  test(
    `--against says when the earlier ${file} has read the work tree all the same`,
    needsPython(),
    async () => {
      const cwd = folderWith();
      writeFileSync(join(cwd, file), textIn(cwd));
      writeExtras(cwd, '0');
      commitAll(cwd);
      writeExtras(cwd, '(0)');
      const command = [
        'bench',
        file,
        '--against',
        'HEAD',
        '--threshold',
        '100000',
        '--out',
        'out',
        ...SMALL,
      ];
      const { stdout } = await run(command, { cwd });
      const { cases } = readJson(cwd, 'out/results.json');
      assert.match(cases[0].fromWorkTree.join(), /^src\/extra\.\w+$/);
      assert.doesNotMatch(stdout, /\bsame\b *\n/);
    },
  );

test(
  'a Cython file is built again when a header that its header includes has changed',
  needsPython('Cython'),
  async () => {
    const cwd = folderWith({
      'k.pyx': python('cdef extern from "outer.h":\n    int EXTRA'),
      'outer.h': '#include <extra.h>\n',
    });
    const statusWith = async (extra) => {
      writeExtras(cwd, extra);
      const env = { CFLAGS: `-I${cwd}/src` };
      return (await json(['bench', 'k.pyx', ...SMALL], { cwd, env, code: Math.sign(extra) }))
        .cases[0].status;
    };
    assert.deepEqual([await statusWith(0), await statusWith(7)], ['ok', 'wrong']);
  },
);

test(
  'all the files of a run get one interpreter, where one has all their imports',
  needsPython(),
  async () => {
    const real = findPrograms('python3').find(
      (path) => spawnSync(path, ['-c', 'import numpy']).status === 0,
    );
    const cwd = folderWith({
      'a.py': python('EXTRA = 0'),
      'b.py': IMPORTING,
      'first/python3': `#!/bin/sh\necho first "$3" >> used; exec ${real} "$@"`,
      'second/python3': `#!/bin/sh\necho second "$3" >> used; PYTHONPATH=$(dirname "$0")/../src exec ${real} "$@"`,
    });
    writeExtras(cwd, 0);
    const PATH = [join(cwd, 'first'), join(cwd, 'second'), process.env.PATH].join(delimiter);
    await json(['bench', 'a.py', 'b.py', ...SMALL], { cwd, env: { PATH } });
    const served = readFileSync(join(cwd, 'used'), 'utf8').match(/^\w+(?= .*serve)/gm);
    assert.deepEqual([...new Set(served)], ['second']);
  },
);

test(
  'a short Python call, and a program under a wrapper, are pinned and seen to use one thread',
  needsPython(),
  async () => {
    const cwd = folderWith({
      'plain.py':
        'def escape(c, max_iter):\n    z, n = 0j, 0\n    while n < max_iter and abs(z) <= 2:\n        z, n = z * z + c, n + 1\n    return n\n',
      wrapper: `#!/bin/sh\nperl ${packagePath('examples/program.pl')}\nexit\n`,
    });
    const { cases } = await json(
      ['bench', 'plain.py', './wrapper', '--size', '60', '--rounds', '2', '--budget', '1'],
      { cwd },
    );
    assert.deepEqual(
      cases.map((c) => [c.threadsUsed ?? 1, c.waitedShare >= 0]),
      [
        [1, true],
        [1, true],
      ],
    );
  },
);
