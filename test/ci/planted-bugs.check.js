// A planted bug must be caught under any conventions. test/harness/conventions.slow.test.js has single cases.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { anyKernel, BUGS, canHave, textOf } from '../support/made-kernels.js';
import { verdictOn } from '../support/verdicts.js';

test('no convention excuses a planted bug', () =>
  fc.assert(
    fc.asyncProperty(anyKernel, fc.constantFrom(...Object.keys(BUGS)), async (kernel, bug) => {
      fc.pre(canHave(bug, kernel));
      assert.notEqual((await verdictOn(textOf(kernel, bug), kernel.size)).status, 'ok');
    }),
    { seed: 13, numRuns: 5, endOnFailure: true },
  ));
