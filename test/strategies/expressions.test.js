// What is read from the text of an expression, a notebook or a function. Nothing here runs a user's code.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { partsOf, strategyWords } from '#dist/harness/settings/strategies';
import { outerCallIn, substituted } from '#dist/strategies/loaders/expression';
import { findKernels } from '#dist/strategies/loaders/find';
import { scriptOfNotebook } from '#dist/strategies/loaders/notebook';
import { surveyScript } from '#dist/strategies/loaders/script/survey';
import { hasRecurrence } from '#dist/strategies/loaders/traits';
import { flagsToRun } from '#dist/strategies/programs/advice';
import { folderWith } from '../support/commands.js';

test('only variables are taken for our words', () => {
  assert.equal(
    substituted(
      'f(width, width=width, a.width, p->width, "width", {width: width}, width(1), width==2)',
      (name) => name === 'width' && 'W',
    ),
    'f(W, width=W, a.width, p->width, "width", {width: W}, width(1), W==2)',
  );
  assert.deepEqual(outerCallIn('Plane(2).at<float>(g(re, im), ")", {1, 2})'), {
    name: 'at',
    args: ['g(re, im)', '")"', '{1, 2}'],
  });
});

test('an expression may hold colons, commas and equals signs', () => {
  const call = 'ns::f(Box(width, height), {a: 1, b: 2}, most=iterations)';
  assert.deepEqual(partsOf(`k.cpp:${call}`, folderWith({ 'k.cpp': '' })), {
    name: undefined,
    path: 'k.cpp',
    call,
  });
  assert.deepEqual(strategyWords(`split,k.cpp:${call}`), ['split', `k.cpp:${call}`]);
});

test('a star is expanded where the shell has left it', () => {
  const folder = folderWith({ 'a/k.py': '', 'b/k.py': '', 'c/other.py': '', 'notes.txt': '' });
  assert.deepEqual(strategyWords([`${folder}/*/k.py`]), [`${folder}/a/k.py`, `${folder}/b/k.py`]);
});

test('z² + c is known in its usual spellings, and a product of sizes is not', () => {
  for (const code of [
    'z = z*z + c',
    'z = c + z**2',
    'Z[I] = Z[I]**2 + C[I]',
    'x2 = x*x; y2 = y*y',
    'z = z.mul(z).add(c)',
    'pow(z, 2) + c',
  ])
    assert.ok(hasRecurrence(code), code);
  for (const code of ['malloc(n * n * sizeof *p)', 'int **rows = f(width * height + 1)'])
    assert.ok(!hasRecurrence(code), code);
});

test('a function that may do harm is not called on a guess', () => {
  const { kernels, passedOver } = findKernels(
    surveyScript(
      'const fs = require("fs"); function tidy(size) { fs.rmSync("out"); return size; }',
    ),
    [],
  );
  assert.deepEqual([kernels, /rmSync, which could do harm/.test(passedOver[0].reason)], [[], true]);
});

test('the magics of a notebook go, and its lines stay', () => {
  const cells = [['%%time\n', 'x = 1'], 'if x:\r\n  !ls\r\n%time y = x % 2'].map((source) => ({
    cell_type: 'code',
    source,
  }));
  assert.equal(
    scriptOfNotebook(JSON.stringify({ cells })),
    '# %% cell 1\n\nx = 1\n# %% cell 2\nif x:\n  pass\ny = x % 2\n',
  );
  assert.throws(() => scriptOfNotebook('{"cells": '), /not the JSON of a Jupyter notebook/);
});

test('the command for a whole program has the arguments that it reads', () => {
  assert.equal(
    flagsToRun('m.c', 'MPI_Init(); w = atoi(argv[1]); h = atoi(argv[2]); puts("P2");'),
    '--run "mpirun -n {threads} m.c {width} {height}"',
  );
  assert.equal(flagsToRun('m.py', 'plt.savefig("a.png")'), '--run "m.py" --unchecked m.py');
});
