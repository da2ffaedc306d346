// One run with each way of finding and calling a function. test/ci/functions.check.js has the rest.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { BRIEF, fixture, folderWith, json, needs, needsPython } from '../support/commands.js';

test(
  'unedited functions are timed, helpers are not, and no file changes',
  { ...needs('cc'), ...needsPython() },
  async () => {
    const cwd = fixture('functions');
    const before = readFileSync(join(cwd, 'keep.txt'), 'utf8');
    const words = [
      'allocator_beside_kernel.c',
      'opens_log.py',
      'lab.ipynb:loops',
      'cjs.js:mandelbrot(re, im, 0 + iterations)',
    ];
    const { cases } = await json(
      ['bench', ...words, '--size', '64', ...BRIEF, '--out', folderWith()],
      { cwd },
    );
    assert.deepEqual(
      cases.map(({ strategy, status, maxIterations }) => `${strategy} ${status} ${maxIterations}`),
      ['escape ok 80', 'mandel ok 80', 'loops ok 80', 'mandelbrot ok 80'],
    );
    assert.equal(readFileSync(join(cwd, 'keep.txt'), 'utf8'), before);
  },
);
