import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { gridOf } from '#dist/harness/scenes/axes';
import { SCENES, shrunkTo } from '#dist/harness/scenes/scenes';
import { decompose, DECOMPOSITIONS, limitPiece, partOf } from '#dist/strategies/grid/decomposition';
import { mirrored } from '#dist/strategies/grid/mirror';
import { loadBuiltIn } from '#dist/strategies/built-in';
import { cpuQuota } from '#dist/system/cores';
import { countsBy, reference, SEEDED } from '../support/grids.js';

const NAMES = DECOMPOSITIONS.map((name) => name.replace('N', '5'));
const upTo = (max) => fc.integer({ min: 1, max });
const sceneGrid = (name, side) =>
  gridOf(
    shrunkTo(
      SCENES.find((scene) => scene.name === name),
      side,
    ),
    'f64',
  );

test('every decomposition covers each pixel once, also when its pieces are cut further', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...NAMES),
      upTo(50),
      upTo(50),
      upTo(12),
      upTo(300),
      (name, width, height, workers, most) => {
        const covered = new Uint8Array(width * height);
        for (const piece of decompose(name, width, height, workers).flatMap((whole) =>
          limitPiece(whole, most, 20),
        )) {
          const { rows, columns } = partOf(piece);
          assert.ok(
            rows.length * columns.length <= most && Math.max(rows.length, columns.length) <= 20,
          );
          for (const j of rows) for (const i of columns) covered[j * width + i]++;
        }
        assert.ok(covered.every((times) => times === 1));
      },
    ),
    { ...SEEDED, numRuns: 400 },
  );
});

test("bands hold whole blocks of the kernel's height, but for the last", () => {
  for (const grain of [5, 6, 8]) {
    const bands = decompose('bands', 10, 1001, 2, grain).map(({ rows }) => rows.length);
    assert.ok(bands.length > 4 && bands.slice(0, -1).every((rows) => rows % grain === 0));
  }
});

test('blocks are runs of rows, and cycles are every nth row', () => {
  const rowsOf = (name) =>
    decompose(name, 4, 5, 2).map((piece) => [...partOf(piece).rows].join(''));
  assert.deepEqual(rowsOf('rows-block'), ['01', '234']);
  assert.deepEqual(rowsOf('rows-cyclic'), ['024', '13']);
});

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

test('mirroring computes half of a symmetric picture, and all of one that misses the axis', async () => {
  const computed = async (grid) => {
    let pixels = 0;
    await mirrored((_, counts) => void (pixels += counts.length))(
      grid,
      new Uint32Array(grid.re.length * grid.im.length),
    );
    return pixels;
  };
  assert.equal(await computed(sceneGrid('classic', 101)), 101 * 51);
  assert.equal(await computed(sceneGrid('zoom', 100)), 100 * 100);
  // Half-open: the top row and the left column have no twins, and the middle row is its own.
  assert.equal(await computed(sceneGrid('julia', 64)), 64 * 33 + 31);
});

test("a container's CPU limit is read from control groups of either version", () => {
  const quota = (files) => cpuQuota((path) => files[path] ?? '');
  assert.equal(
    quota({
      '/proc/self/cgroup': '0::/a/b\n',
      '/sys/fs/cgroup/a/cpu.max': '150000 100000\n',
      '/sys/fs/cgroup/a/b/cpu.max': 'max 100000\n',
    }),
    1.5,
  );
  assert.equal(
    quota({
      '/proc/self/cgroup': '3:cpu,cpuacct:/\n',
      '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': '200000',
      '/sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000',
    }),
    2,
  );
  assert.equal(quota({}), Infinity);
});
