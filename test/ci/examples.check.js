// Each example of the contract, on the awkward scenes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { verify } from '#dist/index';
import { packagePath } from '#dist/system/paths';
import { needs, needsPython } from '../support/commands.js';

const python = needsPython('numba', 'numexpr');

const EXAMPLES = [
  ['plain.js'],
  ['hypot.ts'],
  ['single.mjs'],
  ['openmp.c', needs('cc')],
  ['template.cpp', needs('c++')],
  ['program.pl', needs('perl')],
  ...['pure', 'numpy_masks', 'numexpr_passes', 'numba_jit', 'numba_parallel'].map((name) => [
    `python/${name}.py`,
    python,
  ]),
];

for (const [file, options] of EXAMPLES) {
  test(`the example ${file} is exact on the awkward scenes`, options, async () => {
    const checks = await verify({ strategies: [packagePath(`examples/${file}`)] });
    assert.ok(checks.length >= 12);
    assert.deepEqual(
      checks.filter((c) => c.status !== 'ok' || c.differingPixels > 0),
      [],
    );
  });
}
