// Libraries that do not load, and systems that would show what we must hide.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '#dist/system/paths';
import {
  BRIEF,
  fixture,
  folderWith,
  json,
  needs,
  posix,
  preloading,
  run,
  skipIf,
  start,
  startProgram,
  until,
  without,
} from '../support/commands.js';

test('without the canvas, all that is text is still written, and the lack is named', async () => {
  const { code, stderr, cwd } = await run(['report', fixture('results-v1.json'), '--out', '.'], {
    env: without('canvas-|skia'),
  });
  assert.equal(code, 0, stderr);
  assert.match(stderr, /No chart files were written, as the canvas library does not load: \w/);
  for (const name of ['report.html', 'report.md', 'report.tex', 'cases.csv', 'tables/speedup.md'])
    assert.ok(existsSync(join(cwd, name)), name);
  assert.doesNotMatch(readFileSync(join(cwd, 'report.tex'), 'utf8'), /charts\//);
});

test('when Dawn does not load, that is the reason given', async () => {
  const [c] = (await json(['verify', 'gpu', '--size', '9'], { env: without('dawn\\.node') })).cases;
  assert.match(
    `${c.status}: ${c.reason}`,
    /^skipped: Dawn.* does not load: Cannot find module 'no-such-binding'/,
  );
});

const gpu = skipIf((await json(['verify', 'gpu', '--size', '9'])).cases[0].reason);

test("render with gpu prints none of its driver's warnings", gpu, async () => {
  const { code, stderr, cwd } = await run('render --strategy gpu --size 64 --out a.png'.split(' '));
  assert.deepEqual([code, stderr, readdirSync(cwd)], [0, '', ['a.png']]);
});

test('render with gpu ends cleanly on Ctrl-C', posix.skip ? posix : gpu, async () => {
  const { child, ended, output } = start(
    'render --strategy gpu --size 8000 --iterations 9000 --out a.npy'.split(' '),
  );
  await until(() => readdirSync(output.cwd).length > 0);
  child.kill('SIGINT');
  const { code, stderr, cwd } = await ended;
  assert.deepEqual([code, stderr, readdirSync(cwd)], [130, 'Interrupted.\n', []]);
});

test('every program that a run starts is told to hide its console', needs('cc'), async () => {
  const log = join(folderWith({ log: '' }), 'log');
  const env = preloading(`const cp = require('child_process');
    for (const name of ['spawn', 'spawnSync']) {
      const real = cp[name];
      cp[name] = (...args) => (require('fs').appendFileSync(${JSON.stringify(log)}, !!args.at(-1).windowsHide + ' ' + args[0] + '\\n'), real(...args));
    }
    require('module').syncBuiltinESMExports();`);
  await json(
    [
      'bench',
      'processes',
      packagePath('examples/openmp.c'),
      packagePath('examples/hypot.ts'),
      '--size',
      '9',
      ...BRIEF,
    ],
    { env },
  );
  const lines = readFileSync(log, 'utf8').trim().split('\n');
  assert.ok(lines.length > 10);
  assert.deepEqual(
    lines.filter((line) => !line.startsWith('true')),
    [],
  );
});

test('a Node that will not do gets one sentence, with or without a build', async () => {
  const env = preloading("Object.defineProperty(process.versions, 'node', { value: '22.1.0' });");
  for (const script of ['scripts/setup/launch.js', 'dist/scripts/cli.js']) {
    const { code, stderr } = await startProgram(process.execPath, [packagePath(script), 'list'], {
      env,
    }).ended;
    assert.deepEqual(
      [code, stderr],
      [1, 'mandelbench needs Node 20.19, or 22.2 or later, and this is 22.1.0.\n'],
    );
  }
});
