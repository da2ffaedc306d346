// Habits that look like mistakes, or like another shape of kernel.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { verify } from '#dist/index';
import { folderWith, json, needs, needsPython } from '../support/commands.js';

const fileWith = (name, text) => join(folderWith({ [name]: text }), name);
const check = (name, text, more) =>
  verify({ strategies: [fileWith(name, text)], sizes: 30, ...more });

const ESCAPE = `function escape(cx, cy, maxIter) {
  let x = 0, y = 0, n = 0;
  for (; n < maxIter && x * x + y * y <= 4; n++) [x, y] = [x * x - y * y + cx, 2 * x * y + cy];
  return n;
}`;

test('a kernel of two axes may give its picture column by column', needsPython(), async () => {
  const text = `
def escape(c, max_iter):
    z = 0
    for n in range(max_iter):
        if abs(z) > 2: return n
        z = z * z + c
    return max_iter
def table(xs, ys, max_iter):
    return [[escape(complex(x, y), max_iter) for y in ys] for x in xs]
`;
  const [c] = await check('k.py', text);
  assert.deepEqual([c.status, c.conventions], ['ok', ['the picture is transposed']]);
});

const BODIES = {
  points: 'n += abs(z) <= 2; z = np.where(abs(z) <= 2, z * z + c, z)',
  point: 'if np.abs(z) <= 2: z, n = z * z + c, n + 1',
};
for (const [shape, body] of Object.entries(BODIES)) {
  test(`NumPy code with "${body}" is called with the ${shape}`, needsPython(), async () => {
    const text = `import numpy as np\ndef f(c, max_iter):\n    z, n = 0 * c, 0\n    for _ in range(max_iter):\n        ${body}\n    return n\n`;
    const { files } = await json(['list', fileWith('k.py', text)]);
    assert.equal(files[0].kernels[0].shape, shape);
    assert.equal((await check('k.py', text))[0].status, 'ok');
  });
}

test('an odd shade passes as a palette, and shows only the work that it has done', async () => {
  const shade = (limit) =>
    `${ESCAPE}\nfunction shade(cx, cy, maxIter) { const n = escape(cx, cy, ${limit}); return n < 2 || n === ${limit} ? 0 : maxIter - n; }`;
  const [whole] = await check('k.js', shade('maxIter'));
  assert.deepEqual([whole.status, whole.checkedBy], ['ok', 'colour']);
  const [adopted] = await check('k.js', shade('Math.min(maxIter, 15)'));
  assert.deepEqual([adopted.status, adopted.maxIterations], ['ok', 15]);
  const [asked] = await check('k.js', shade('Math.min(maxIter, 15)'), { iterations: 80 });
  assert.match(`${asked.status}: ${asked.reason}`, /^skipped: .*--iterations 15/);
});

test('a table of colours beside the kernel gets no row', async () => {
  const palette =
    'function palette(size) { const all = []; for (let k = 0; k < size; k++) all.push(k); return all; }';
  assert.deepEqual(
    (await check('k.js', `${ESCAPE}\n${palette}`)).map((c) => `${c.strategy} ${c.status}`),
    ['escape ok'],
  );
});

for (const compiler of ['gcc', 'clang']) {
  test(
    `${compiler}'s pages about an intrinsic that is not to be had become one sentence`,
    process.arch === 'x64' ? needs(compiler) : { skip: 'the intrinsic is of x86' },
    async () => {
      const text = `#include <immintrin.h>
        int f(double cx, double cy, int max_iter) {
          __m512d z = _mm512_set1_pd(cx);
          int n = 0;
          while (n < max_iter && z[0] < cy) z *= z, n++;
          return n;
        }`;
      const [c] = await check('k.c', text, { build: `${compiler} -O2` });
      assert.match(c.reason, /^[^\n]*_mm512_set1_pd needs instructions that this CPU lacks[^\n]*$/);
    },
  );
}
