import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderWith, json, needs } from '../support/commands.js';

test('with no compiler, native-simd is skipped and fastest runs on WebAssembly, exactly', async () => {
  const { cases } = await json(['verify', '--strategies', 'native-simd,fastest'], {
    env: { CC: 'no-such-cc' },
  });
  for (const c of cases) {
    if (c.strategy === 'fastest')
      assert.deepEqual([c.status, c.label], ['ok', 'WebAssembly, for want of a C compiler']);
    else assert.match(`${c.status}: ${c.reason}`, /^skipped: no C compiler: CC is "no-such-cc"/);
  }
  assert.equal(new Set(cases.map(({ strategy }) => strategy)).size, 2);
});

test(
  'runs that share a new cache leave one whole library, and a damaged one is built again',
  needs('cc'),
  async () => {
    const cache = folderWith();
    const check = async () => {
      const { cases } = await json(['verify', '--strategy', 'native', '--size', '30'], {
        env: { MANDELBENCH_CACHE: cache },
      });
      assert.equal(cases[0].status, 'ok');
    };
    await Promise.all([check(), check(), check()]);
    assert.equal(readdirSync(cache).length, 1);
    writeFileSync(join(cache, readdirSync(cache)[0]), 'junk');
    await check();
  },
);
