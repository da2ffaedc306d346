// What is timed must be the code that the user sees.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { verify } from '#dist/index';
import { folderWith, json, needs, needsPython } from '../support/commands.js';
import { fault, inCAfter, SIBLINGS } from '../support/faults.js';

const python = needsPython();

for (const [how, cflags] of [
  ['-L and -l', '-L. -lextra'],
  ['-Wl', '-Wl,libextra.a'],
  ['a response file', '@flags'],
]) {
  test(
    `a library that is named by ${how} and rebuilt is not taken from the cache`,
    needs('cc', 'ar'),
    async () => {
      const cwd = folderWith({ 'k.c': inCAfter('if (!works()) return;'), flags: '-L. -l extra' });
      for (const [works, status] of [
        [1, 'ok'],
        [0, 'wrong'],
      ]) {
        writeFileSync(join(cwd, 'extra.c'), `int works(void) { return ${works}; }`);
        execFileSync('sh', ['-c', 'cc -fPIC -c extra.c && ar rcs libextra.a extra.o'], { cwd });
        const { cases } = await json(['verify', 'k.c', '--size', '9', '--cflags', cflags], {
          cwd,
          code: 1 - works,
        });
        assert.equal(cases[0].status, status);
      }
    },
  );
}

test(
  "neither Numba's cache nor a .pyc hides an edit to a sibling",
  needsPython('numba'),
  async () => {
    const text =
      'import escape, numba\nfrom extra import N\n@numba.njit(cache=True)\ndef more(): return N\ndef compute(g, counts):\n    return escape.of(g) + more()\n';
    const folder = folderWith({ ...SIBLINGS, 'k.py': text });
    for (const [n, status] of [
      [0, 'ok'],
      [1, 'wrong'],
    ]) {
      writeFileSync(join(folder, 'extra.py'), `N = ${n}`);
      utimesSync(join(folder, 'extra.py'), 1e9, 1e9);
      if (n === 0) execFileSync('python3', ['-m', 'compileall', '-q', folder]);
      assert.equal(
        (await verify({ strategies: [join(folder, 'k.py')], sizes: 9 }))[0].status,
        status,
      );
    }
  },
);

for (const name of ['colorsys', 'json', 'calls']) {
  test(`a sibling called ${name}.py wins, as under "python FILE"`, python, async () => {
    const folder = folderWith({
      [`${name}.py`]: fault('escape.py'),
      'k.py': `import ${name}\ndef compute(g, counts): return ${name}.of(g)\n`,
    });
    const [c] = await verify({ strategies: [join(folder, 'k.py')], sizes: 9 });
    assert.equal(c.status, 'ok', c.reason);
  });
}
