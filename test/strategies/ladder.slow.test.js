import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import { digestOf } from '#dist/harness/check/counts';
import { gridOf } from '#dist/harness/scenes/axes';
import { loadBuiltIn } from '#dist/strategies/built-in';
import { LADDER } from '#dist/strategies/index';
import { skipIf } from '../support/commands.js';
import {
  anyPicture,
  countsBy,
  KNOWN,
  pictureOf,
  reference,
  SEEDED,
  tableOfGrids,
} from '../support/grids.js';

const strategies = await Promise.all([...LADDER.keys()].map((name) => loadBuiltIn(name)));
const tables = Object.fromEntries(
  ['f64', 'f32'].map((precision) => [
    precision,
    tableOfGrids(precision).map(([name, grid]) => ({ name, grid, expected: reference(grid) })),
  ]),
);

for (const strategy of strategies.filter(({ approximate }) => !approximate)) {
  const options = skipIf(await strategy.unavailable?.());
  for (const precision of strategy.precisions ?? ['f64']) {
    describe(`${strategy.name} in ${precision}`, options, () => {
      let kernel;
      before(async () => (kernel = await strategy.open({ threads: 3, precision })));
      after(() => kernel.close?.());

      test('gives the counts of the reference on the table of grids', async () => {
        for (const { name, grid, expected } of tables[precision])
          assert.deepEqual(await countsBy(kernel, grid), expected, name);
      });

      test('gives them on random grids', () =>
        fc.assert(
          fc.asyncProperty(anyPicture, async (picture) => {
            const grid = gridOf(picture, precision);
            assert.deepEqual(await countsBy(kernel, grid), reference(grid));
          }),
          SEEDED,
        ));

      if (!['wasm-simd', 'native-simd', 'fastest'].includes(strategy.name)) return;

      test('gives every known answer', async () => {
        for (const known of KNOWN) {
          const counts = await countsBy(kernel, gridOf(pictureOf(known.scene), precision));
          assert.equal(digestOf(counts), known[precision].sha256, known.name);
        }
      });

      test('counts past 2^24, where an f32 counter would stop', async () => {
        // Just right of the cusp, an orbit takes π/√ε steps to leave.
        const re = Float64Array.of(-0.1, 0.25 + 1.5e-14, 0.26);
        const grid = {
          re,
          im: Float64Array.of(0),
          maxIterations: 30_000_001,
          radius: 2,
          precision,
        };
        assert.deepEqual(await countsBy(kernel, grid), reference(grid));
      });
    });
  }
}

test('every strategy but the first builds on another', () => {
  for (const { name, buildsOn } of strategies.slice(1)) assert.ok(LADDER.has(buildsOn), name);
});
