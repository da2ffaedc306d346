// Functions as people write them: what is taken for a kernel, how it is called, and what stays unharmed.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BRIEF, fixture, folderWith, json, needs, needsPython, run } from '../support/commands.js';
import { ESCAPE, flowing } from '../support/functions.js';
import { testRowsOf } from '../support/rows.js';

const tools = { ...needs('cc', 'c++'), ...needsPython('numba', 'numexpr', 'joblib', 'PIL') };
const SMALL = ['--size', '64', ...BRIEF];

testRowsOf('functions', tools);

async function outcomes(words, files, code = 0) {
  const { cases } = await json(['bench', ...words, ...SMALL], { cwd: folderWith(files), code });
  return cases.map(({ strategy, status, reason }) => [strategy, status, reason].join(' ').trim());
}

test(
  'a file that is named by a whole path, or beside the code, is not changed either',
  tools,
  async () => {
    const cwd = folderWith({ 'keep.txt': 'mine', 'gone.txt': 'mine' });
    const [keep, gone] = ['keep.txt', 'gone.txt'].map((name) => JSON.stringify(join(cwd, name)));
    const files = {
      'a.py': `import os, numpy\nfrom pathlib import Path\n${ESCAPE.py.replace('    z, n', `    if c == 1 + 1j:\n        (Path(__file__).parent / "keep.txt").write_text("x")\n        numpy.savetxt(${keep}, [1])\n        os.remove(${gone})\n    z, n`)}`,
      'b.js': `const fs = require('fs'), log = fs.openSync(__dirname + '/keep.txt', 'w'), none = fs.rmSync(${gone});\n${ESCAPE.js.replace('let x', 'if (log < 0) return none;\nlet x')}`,
      'c.cpp': `#include <fstream>\nstd::ofstream out(${keep}), near("keep.txt");\n${ESCAPE.c.replace('return n', 'return out && near ? n : 0')}`,
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    const { cases } = await json(['bench', ...Object.keys(files), ...SMALL], { cwd });
    assert.deepEqual(
      cases.map(({ status }) => status),
      ['ok', 'ok', 'ok'],
    );
    for (const name of ['keep.txt', 'gone.txt'])
      assert.equal(readFileSync(join(cwd, name), 'utf8'), 'mine');
  },
);

test('a function still reads the files beside it', tools, async () => {
  const text = `LIMIT = int(open("limit.txt").read())\n${ESCAPE.py.replace(', max_iter)', ')').replace('max_iter', 'LIMIT')}`;
  assert.deepEqual(await outcomes(['lab/k.py'], { 'lab/k.py': text, 'lab/limit.txt': '30' }), [
    'escape ok',
  ]);
});

test('PIL is the real one, and a stand-in inside the clock gives no time', tools, async () => {
  const real = readFileSync(join(fixture('functions'), 'pil.py'), 'utf8').replace(
    'return rows',
    'img.show()\n    return img',
  );
  const turtle = `import turtle\n${ESCAPE.py.replace('    return n', '    turtle.dot(n)\n    return n')}`;
  const page = ESCAPE.js.replace('return n', 'document.title = n; return n');
  const [pil, ...others] = await outcomes(['p.py', 't.py', 'w.js'], {
    'p.py': real,
    't.py': turtle,
    'w.js': page,
  });
  assert.equal(pil, 'mandel ok');
  assert.match(
    others.join('|'),
    /skipped it uses turtle, which opens a window.*skipped it uses its page/,
  );
});

test('a function that does not use NumPy runs under PyPy', needs('pypy3'), async () => {
  const { cases } = await json(['bench', 'k.py', 'opens_log.py', '--python', 'pypy3', ...SMALL], {
    cwd: folderWith({
      'k.py': ESCAPE.py,
      'opens_log.py': readFileSync(join(fixture('functions'), 'opens_log.py')),
    }),
  });
  assert.deepEqual(
    cases.map(({ status, label }) => `${status} ${/PyPy/.exec(label)}`),
    ['ok PyPy', 'ok PyPy'],
  );
});

test('a module of a package takes an object, a centre and an extent', tools, async () => {
  const files = {
    'lab/__init__.py': 'from .draw import draw, unused\n',
    'lab/box.py':
      'from collections import namedtuple\nBox = namedtuple("Box", "w h middle size")\n',
    'lab/draw.py': `from .box import Box\n${ESCAPE.py}\ndef unused(): pass\ndef draw(box, *, most):
    step = max(box.size.real / box.w, box.size.imag / box.h)
    return [[escape(box.middle + complex(i - box.w // 2, j - box.h // 2) * step, most) for i in range(box.w)] for j in range(box.h)]\n`,
  };
  assert.deepEqual(
    await outcomes(
      ['lab/draw.py:draw(Box(width, height, center, extent), most=iterations)'],
      files,
    ),
    ['draw ok'],
  );
});

test('the advice for a method works when it is followed', tools, async () => {
  const files = {
    'k.py': `class Plane:\n    def __init__(self, max_iter):\n        self.most = max_iter\n${ESCAPE.py.replace('(c, max_iter)', '(self, c)').replace('max_iter', 'self.most').replace(/^/gm, '    ')}`,
    'k.js': `class Plane { ${ESCAPE.js.replace('function ', '')} }`,
    'k.cpp': `class Plane { public: ${ESCAPE.c} };`,
  };
  for (const file of Object.keys(files)) {
    const [said] = await outcomes([file], files, 1);
    assert.deepEqual(await outcomes([/run: bench "(.*)"/.exec(said)[1]], files), ['escape ok']);
  }
});

test('a mistake in an expression is reported as that', tools, async () => {
  const files = { 'k.py': ESCAPE.py, 'k.c': ESCAPE.c, 'k.js': ESCAPE.js };
  const said = await outcomes(
    [
      'k.c:escape(re, im, iteratons + 1)',
      'k.py:escape(c, 2 +)',
      'k.py:escape(c, nope + 1)',
      'k.js:escape(re, im, 1 +)',
    ],
    files,
    1,
  );
  for (const one of said)
    assert.match(one, /^(?!.*(mb_|mandelbench makes)).* failed .*your expression/s);
  assert.equal(said.length, 4);
  const { code, stderr } = await run(['bench', 'k.py:escape(c, iteratons)'], {
    cwd: folderWith(files),
  });
  assert.deepEqual([code, /"iteratons" in your expression/.test(flowing(stderr))], [2, true]);
});

test('a buffer inside an expression gets the type that the code writes', tools, async () => {
  const text = readFileSync(join(fixture('functions'), 'struct_image.c'), 'utf8').replace(
    'int *pixels',
    'double *pixels',
  );
  const call =
    'k.c:fill(&(Picture){.columns = width, .rows = height, .pixels = counts}, iterations, re_min, re_max, im_min, im_max)';
  assert.deepEqual(await outcomes([call], { 'k.c': text }), ['fill ok']);
});

test(
  'a header that is missing, or a macro with one of our names, does no harm',
  tools,
  async () => {
    const files = {
      'lab.h': '#include <no_such_window.h>\n#define size 3\n#define value 1\n#define T 0\n',
      'k.cpp': `#include "lab.h"\n${ESCAPE.c}`,
    };
    assert.deepEqual(await outcomes(['k.cpp'], files), ['escape ok']);
  },
);

test(
  "a class is named by its folders, and one student's hang or crash costs only that row",
  tools,
  async () => {
    const cwd = folderWith({
      'class/ada/mandelbrot.py': ESCAPE.py,
      'class/ben/mandelbrot.py': ESCAPE.py
        .replace('n + 1', 'n')
        .replace('abs(z) <= 2', 'True')
        .replace('z * z + c', '0 * (z * z + c)'),
      'class/cy/mandelbrot.py': `import os\n${ESCAPE.py.replace('return n', 'return os.abort()')}`,
      'class/di/mandelbrot.py': 'def escape(:',
      'class/ed/mandelbrot.py':
        ESCAPE.py +
        ESCAPE.py.replace('escape', 'again') +
        ESCAPE.py.replace('escape(c, max_iter)', 'odd(c, max_iter, p, q, r2, s)'),
    });
    const { stdout, stderr, code } = await run(
      ['bench', 'class/*/mandelbrot.py', '--time-limit', '2', ...SMALL],
      { cwd },
    );
    assert.equal(code, 1);
    assert.match(
      flowing(stdout),
      /Each file.* ada 1 of 1 [\d.]+ ms ada:escape ben 0 of 1 timed out cy 0 of 1 failed di 0 of 1 failed ed 2 of 2/,
    );
    assert.match(flowing(stderr), /In ed, odd is not timed/);
  },
);
