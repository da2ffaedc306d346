import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import sharp from 'sharp';
import { digestOf } from '#dist/harness/check/counts';
import { gridOf } from '#dist/harness/scenes/axes';
import { paletteOf } from '#dist/reports/pictures/maps';
import { followEscape } from '#dist/reports/pictures/relief';
import { fitScale, placeOn } from '#dist/reports/pictures/scale';
import { axisTicks } from '#dist/reports/pictures/ticks';
import { folderWith, run, start, until } from '../support/commands.js';
import { KNOWN, pictureOf, reference } from '../support/grids.js';
import { thenDoing } from '../support/kernels.js';
import { render } from '../support/pictures.js';

async function rendered(name, study, flags = {}) {
  const file = join(folderWith(), name);
  await render(study, flags, file);
  return readFileSync(file);
}

const pixelsOf = (png) => sharp(png).removeAlpha().raw().toBuffer({ resolveWithObject: true });
const lopsided = { width: 45, height: 301, maxIterations: 60, re: [-2, 0.5], im: [-0.5, 1] };
const LOPSIDED = { sizes: '45x301', iterations: 60, re: lopsided.re, im: lopsided.im };

test("the Benchmarks Game's bitmap has its published MD5, at both sizes", async () => {
  for (const [sizes, md5] of [
    [200, 'cc65e64bd553ed18896de1dfe7fae3e5'],
    [16000, '8c2ed8883de64eccd3154ac612021fe8'],
  ])
    assert.equal(
      createHash('md5')
        .update(await rendered('a.pbm', { scene: 'game', sizes }))
        .digest('hex'),
      md5,
    );
});

test('a .npy holds the known counts, height by width', async () => {
  for (const { name, scene, f32 } of KNOWN.filter(({ builtIn }) => builtIn)) {
    const file = await rendered('a.npy', { scene: name, precision: 'f32' });
    assert.match(
      file.toString('latin1', 0, 128),
      new RegExp(`^\x93NUMPY.*'<u4'.*'shape': \\(${scene.height}, ${scene.width}\\).* \n$`, 's'),
    );
    assert.equal(digestOf(file.subarray(128)), f32.sha256, name);
  }
});

test('every format is dark exactly where the pixel is bounded, across strips and mirrored rows', async () => {
  const bounded = [...reference(gridOf(pictureOf(lopsided), 'f64'))].map((count) => count === 60);
  const bits = (await rendered('a.pbm', LOPSIDED)).subarray(-6 * 301);
  assert.deepEqual(
    bounded.map(
      (_, p) => !!(bits[6 * Math.floor(p / 45) + ((p % 45) >> 3)] & (128 >> ((p % 45) % 8))),
    ),
    bounded,
  );
  const grey = [...(await rendered('a.pgm', LOPSIDED)).subarray(-45 * 301)];
  assert.deepEqual(
    grey.map((value) => value < 128),
    bounded,
  );
  const { data } = await pixelsOf(await rendered('a.png', LOPSIDED, { colormap: 'gray' }));
  assert.deepEqual(
    grey.map((_, p) => data[3 * p]),
    grey,
  );
});

test('smoothing and shading leave no seam: strips of any height give one picture', async () => {
  const flags = { smooth: true, shade: true };
  const { data } = await pixelsOf(await rendered('a.png', LOPSIDED, flags));
  const grid = gridOf(pictureOf(lopsided), 'f64');
  const { default: paintRows } = await import('#dist/reports/pictures/relief');
  const { previewOf } = await import('#dist/harness/render/strips');
  const preview = await previewOf({
    grid,
    isBuiltIn: true,
    kernel: { compute: (own, counts) => counts.set(reference(own)) },
  });
  const rgb = new Uint8ClampedArray(data.length);
  paintRows({
    grid,
    counts: reference(grid),
    scale: fitScale('log', 0.3, preview, 60),
    palette: await paletteOf('inferno'),
    ...flags,
    rgb,
    nextRow: new Int32Array(1),
  });
  assert.ok(data.equals(Buffer.from(rgb)));
});

test('the fractional count has no step where the whole count has one', () => {
  const grid = gridOf(
    pictureOf({ width: 4000, height: 1, maxIterations: 99, re: [0.3, 1.9], im: [-1, 1] }),
    'f64',
  );
  const counts = reference(grid);
  const smooth = [...counts].map((count, i) => {
    const escape = {};
    followEscape(grid, grid.re[i], 0, count, escape);
    return escape.count;
  });
  assert.ok(new Set(counts).size > 8);
  for (let i = 1; i < smooth.length; i++)
    assert.ok(smooth[i - 1] > smooth[i] && smooth[i - 1] - smooth[i] < 0.1);
});

test('each scale puts a count where it should', () => {
  const place = (kind, count) =>
    placeOn(fitScale(kind, 0.5, Uint32Array.of(0, 1, 2, 3, 99, 100), 100), count);
  assert.deepEqual(
    [place('linear', 33), place('log', 9), place('power', 24.75), place('histogram', 2)],
    [1 / 3, 0.5, 0.5, 0.5],
  );
});

test('ticks are round, and stay distinct in a deep zoom', () => {
  const labels = (...args) => axisTicks(...args).map(({ label }) => label);
  assert.deepEqual(labels(-2, 0.5, 5), ['−2.0', '−1.5', '−1.0', '−0.5', '0', '0.5']);
  assert.deepEqual(labels(-0.74364388703716, -0.74364388703714, 2), [
    '−0.74364388703716',
    '−0.74364388703715',
    '−0.74364388703714',
  ]);
  assert.deepEqual(labels(1e-200, 3e-200, 2), ['1e−200', '2e−200', '3e−200']);
});

test('a figure holds the picture unchanged, and a PNG records its command', async () => {
  const [plain, figure] = await Promise.all(
    [{}, { axes: true }].map((flags) => rendered('a.png', LOPSIDED, flags)),
  );
  const [small, large] = await Promise.all([plain, figure].map(pixelsOf));
  const corner = large.data.indexOf(small.data.subarray(0, 3 * 45));
  for (let j = 0; j < 301; j++)
    assert.ok(
      large.data
        .subarray(corner + 3 * j * large.info.width)
        .subarray(0, 135)
        .equals(small.data.subarray(135 * j, 135 * (j + 1))),
    );
  const { comments } = await sharp(figure).metadata();
  assert.equal(
    comments.at(-1).text,
    'mandelbench render --sizes 45x301 --iterations 60 --re -2,0.5 --im -0.5,1 --axes',
  );
});

test('with no flags it says where the picture is, and --julia alone shows the whole set', async () => {
  const { stdout, cwd } = await run(['render', '--julia', '-1', '--size', '101']);
  const { data } = await pixelsOf(join(cwd, /Wrote (\S+):/.exec(stdout)[1]));
  const middleRow = [...Array(101).keys()].map((i) => data.readUIntBE(3 * (50 * 101 + i), 3) === 0);
  assert.deepEqual([middleRow[0], middleRow[50], middleRow[100]], [false, true, false]);
});

test('a render that fails or is interrupted keeps the file that was there, and leaves no other', async () => {
  const cwd = folderWith({
    'out/a.png': 'old',
    'bad.js': thenDoing('if (grid.im[0] < 0) throw new Error("boom");'),
  });
  const assertKept = () =>
    assert.deepEqual(
      [readdirSync(join(cwd, 'out')), readFileSync(join(cwd, 'out/a.png'), 'utf8')],
      [['a.png'], 'old'],
    );
  assert.equal(
    (await run(['render', '--strategy', 'bad.js', '--size', '300', '--out', 'out/a.png'], { cwd }))
      .code,
    1,
  );
  assertKept();
  const { child, ended } = start(['render', '--size', '100000', '--out', 'out/a.png'], { cwd });
  await until(() => readdirSync(join(cwd, 'out')).length > 1);
  child.kill('SIGINT');
  assert.equal((await ended).code, 130);
  assertKept();
});

test('Ctrl-C ends a render whose kernel hangs', async () => {
  const cwd = folderWith({
    'hangs.js': thenDoing('fs.writeFileSync("began", ""); for (;;);', "import fs from 'node:fs';"),
  });
  const { child, ended } = start(['render', '--strategy', 'hangs.js', '--out', 'a.png'], { cwd });
  await until(() => readdirSync(cwd).includes('began'));
  child.kill('SIGINT');
  assert.deepEqual([(await ended).code, readdirSync(cwd)], [130, ['began', 'hangs.js']]);
});
