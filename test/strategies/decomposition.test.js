import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { decompose, DECOMPOSITIONS, limitPiece, partOf } from '#dist/strategies/grid/decomposition';
import { mirrored } from '#dist/strategies/grid/mirror';
import { cpuQuota } from '#dist/system/cores';
import { sceneGrid, SEEDED } from '../support/grids.js';

const NAMES = DECOMPOSITIONS.map((name) => name.replace('N', '5'));
const upTo = (max) => fc.integer({ min: 1, max });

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
