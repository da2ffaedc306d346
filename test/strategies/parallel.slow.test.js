import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DECOMPOSITIONS } from '#dist/strategies/grid/decomposition';
import { loadBuiltIn } from '#dist/strategies/built-in';
import { countsBy, reference, sceneGrid } from '../support/grids.js';

const NAMES = DECOMPOSITIONS.map((name) => name.replace('N', '5'));

for (const name of ['workers', 'processes', 'fastest']) {
  test(`${name} is exact under every decomposition, and says how busy each worker was`, async () => {
    for (const decomposition of NAMES) {
      const kernel = await (await loadBuiltIn(name)).open({ threads: 4, decomposition });
      try {
        for (const grid of [sceneGrid('classic', 83), sceneGrid('julia', 70)]) {
          assert.deepEqual(await countsBy(kernel, grid), reference(grid), decomposition);
        }
        const { workers } = await kernel.compute(sceneGrid('classic', 20), new Uint32Array(400));
        assert.equal(workers.filter(({ busyMs }) => busyMs >= 0).length, 4);
      } finally {
        await kernel.close();
      }
    }
  });
}
