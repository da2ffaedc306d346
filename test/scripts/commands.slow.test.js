import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import * as library from '#dist/index';
import { packagePath } from '#dist/system/paths';
import {
  BRIEF,
  folderWith,
  json,
  posix,
  readJson,
  run,
  startProgram,
} from '../support/commands.js';
import { script, thenDoing } from '../support/kernels.js';
import { resultsOf, timed } from '../support/results.js';

const MISTAKES = [
  ['bench --sizes 0', /"0"/],
  ['bench --sizes abc', /"abc"/],
  ['bench --sizes 10000000', /"10000000".*200000/],
  ['bench --sizes 1,000', /thousands separators/],
  ['bench --sizes 100 200', /"200" belongs to no flag/],
  ['bench --sizes', /needs a value/],
  ['bench --re 1,-1', /"1,-1".*lower first/],
  ['bench --im -Infinity,1', /finite/],
  ['bench --strategies splt', /did you mean split/],
  ['bench --strategies ./gone.py', /no file "\.\/gone\.py"/],
  ['bench --scene mountain', /choose from classic/],
  ['bench --sises 5', /did you mean --sizes/],
  ['bench --baseline gpu --strategy split', /not in this run/],
  ['bench study.yaml', /--config study\.yaml/],
  ['bench --out file/below', /Cannot write to/],
  ['bench --redis http://me:secret@host', /^The Redis URL will not do/],
  ['render --size 200001', /200000/],
  ['render --out a.jpg', /\.png, \.npy/],
  ['render --out a.npy --axes', /no meaning for a \.npy/],
  ['render --center 1e-40 --extent 1e-40 --precision f32', /1e-30/],
  ['compare file', /needs OLD NEW/],
  ['compare file file --threshold 0.05', /0\.05% or 5%/],
  ['report file', /not a results file/],
  ['worker', /needs a Redis/],
  ['bnech', /did you mean bench/],
];

describe('a mistake gets one sentence and exit code 2, before any work', { concurrency: 2 }, () => {
  for (const [command, message] of MISTAKES) {
    test(command, async () => {
      const { code, stdout, stderr, cwd } = await run(command.split(' '), {
        cwd: folderWith({ file: 'x' }),
      });
      assert.deepEqual(
        [code, stdout, stderr.split('\n').length, readdirSync(cwd)],
        [2, '', 2, ['file']],
        stderr,
      );
      assert.match(stderr, message);
    });
  }
});

test(
  'under npm, a forgotten -- is noticed, and paths start where the command was typed',
  posix,
  async () => {
    const npm = (...words) =>
      startProgram('npm', ['run', '-s', '--prefix', packagePath(''), ...words]).ended;
    const forgetful = await npm('bench', '--quick');
    assert.equal(forgetful.code, 2);
    assert.match(forgetful.stderr, /npm run bench -- --quick/);
    assert.match((await npm('bench', '--quik')).stderr, /npm kept --quik.*PowerShell/);
    assert.match((await npm('bench', '--python', 'python3')).stderr, /npm kept --python/);
    const { cwd } = await npm('render', '--', '--size', '9', '--out', 'here.pbm');
    assert.deepEqual(readdirSync(cwd), ['here.pbm']);
  },
);

test("bench leaves a user's files alone, and knows a strategy that lacks its ending", async () => {
  const cwd = folderWith({ 'report.md': 'my essay', 'mine.py': '' });
  assert.match(
    (await run(['bench', '--out', '.'], { cwd })).stderr,
    /report\.md that no run wrote/,
  );
  assert.match(
    (await run(['bench', '--strategy', 'mine'], { cwd })).stderr,
    /did you mean \.\/mine\.py/,
  );
  assert.deepEqual(readdirSync(cwd), ['mine.py', 'report.md']);
});

test('negative numbers are values in every spelling', async () => {
  const [c] = (
    await json(
      'verify --strategy split --size 9 --re -2e0,-.1 --im=-1,1 --julia -.8-0.2i'.split(' '),
    )
  ).cases;
  assert.deepEqual(c.view, {
    re: [-2, -0.1],
    im: [-1, 1],
    halfOpen: false,
    radius: 2,
    julia: [-0.8, -0.2],
  });
});

test('every command has help with examples', async () => {
  const names = [...(await run(['--help'])).stdout.matchAll(/^ {2}(\w+)/gm)].map(
    ([, name]) => name,
  );
  assert.equal(names.length, 10);
  for (const name of names)
    assert.match(
      (await run([name, '--help'])).stdout,
      new RegExp(`Examples:\\n.*\\n  mandelbench ${name} `),
    );
});

test('bench writes a new folder, from whose results alone report writes the same files', async () => {
  const cwd = folderWith({
    'in/mine.js': script(),
    'in/study.yaml': 'strategies: [./mine.js, naive]\nsizes: [20, 40]\n',
  });
  const { code, stdout } = await run(['bench', '--config', 'in/study.yaml', ...BRIEF], { cwd });
  assert.equal(code, 0);
  assert.match(
    stdout,
    /^Both strategies are right[^]*\nSpeed-up: classic, 40×40[^]*\nmine .*exact[^]*over "naive"[^]*\nScaling with size/,
  );
  const first = join(cwd, 'results', readdirSync(join(cwd, 'results'))[0]);
  const { files } = await json(['report', first, '--out', 'again'], { cwd });
  for (const file of files.filter((name) => !name.endsWith('.svg')))
    assert.ok(readFileSync(join(cwd, file)).equals(readFileSync(join(first, file.slice(6)))), file);
  assert.ok(!JSON.stringify(readJson(first, 'results.json')).includes(cwd));
  assert.match(
    (await run(['report', packagePath('test/fixtures/results-v1.json'), '--out', first])).stderr,
    /holds another run/,
  );
});

test('verify says why a strategy is wrong, shows where, and exits 1', async () => {
  const cwd = folderWith({
    'mine.js': thenDoing('counts.forEach((n, p) => n === grid.maxIterations && (counts[p] = 0));'),
  });
  const { code, stdout } = await run(['verify', '--strategy', 'mine.js', '--size', '50'], { cwd });
  assert.equal(code, 1);
  assert.match(stdout, /of 2,500 pixels differ\n {2}Cause: bounded pixels hold 0/);
  assert.ok(existsSync(join(cwd, /Where they are: (.*)/.exec(stdout)[1])));
});

test('a view that is too deep for its precision is warned of before the run', async () => {
  const { stderr } = await run(
    'verify --strategy wasm-simd --size 50 --center -1+0.3i --extent 1e-9 --precision f32'.split(
      ' ',
    ),
  );
  assert.match(stderr, /too deep for f32/);
});

test('compare exits 1 on a regression beyond the threshold, and warns of another machine', async () => {
  const [old, now] = [resultsOf([timed('a', 10), timed('gone', 1)]), resultsOf([timed('a', 11)])];
  now.environment.node = '22.0.0';
  const cwd = folderWith({ old: JSON.stringify(old), now: JSON.stringify(now) });
  const { code, stdout } = await run(['compare', 'old', 'now', '--markdown'], { cwd });
  assert.equal(code, 1);
  assert.match(
    stdout,
    /machines differ \(Node 20\.19\.0 against 22\.0\.0\)[^]*\| a .*1\.10× .*REGRESSION[^]*Only in the old run/,
  );
  assert.equal((await run(['compare', 'old', 'now', '--threshold', '15%'], { cwd })).code, 0);
});

test('profile shows the TypeScript lines, saves the profile, and knows what it cannot see', async () => {
  const { stdout, cwd } = await run(
    'profile --strategy naive --size 300 --budget 0.4 --out a.cpuprofile'.split(' '),
  );
  assert.match(stdout, /Garbage collection: [\d.]+%/);
  const source = readFileSync(packagePath('strategies/scalar/naive.ts'), 'utf8').split('\n');
  const [, line, code] = /naive\.ts\n[^]*?% +(\d+) \| (.*)/.exec(stdout);
  assert.ok(source[line - 1].startsWith(code));
  assert.ok(readJson(cwd, 'a.cpuprofile').nodes.length > 3);
  assert.match(
    (await run('profile --strategy workers --size 50 --budget 0.05'.split(' '))).stdout,
    /happens in worker threads/,
  );
});

test('the library exports four functions, and checks a study as the command line does', async () => {
  assert.deepEqual(Object.keys(library), ['bench', 'compute', 'verify', 'writeReports']);
  assert.equal(
    (await library.compute()).counts.reduce((a, b) => a + b),
    25_130_132,
  );
  await assert.rejects(library.bench({ basline: 'split' }), /did you mean "baseline"/);
});

test("the recorded command repeats a run on a study's own scene", async () => {
  const cwd = folderWith({ 'study.yaml': 'strategies: split\nscenes:\n  mine: {scene: julia}\n' });
  const first = await json(['bench', '--config', 'study.yaml', '--size', '20', ...BRIEF], { cwd });
  const again = await json(first.command.split(' ').slice(1), { cwd });
  assert.deepEqual([again.cases[0].scene, again.cases[0].view], ['mine', first.cases[0].view]);
});
