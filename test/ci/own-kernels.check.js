// Files as people have them, through the real commands.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bench, verify } from '#dist/index';
import { BRIEF, fixture, folderWith, json, needs, needsPython, run } from '../support/commands.js';

const sample = (name) => fixture(`kernels/${name}`);
const BRIEFLY = { rounds: 2, budget: 0.01 };
const [cc, python, numba] = [needs('cc', 'c++'), needsPython(), needsPython('numba')];

const SAMPLES = [
  [
    'arrays.py',
    python,
    {
      iterate: /−1 marks the interior; the radius is 4/,
      with_axes: /transposed; it computes in f32/,
    },
  ],
  [
    'four_ways.py',
    numba,
    Object.fromEntries(
      ['python', 'numpy', 'numba', 'mp'].map((way) => [
        `mandel_${way}`,
        /^the lowest im comes first$/,
      ]),
    ),
  ],
  ['notebook.py', python, { escape: /one lower.*0 marks the interior; the limit is 100/ }],
  ['numba_fill.py', numba, { paint: /one more iterate; the test is ≥; samples are half-open/ }],
  ['typed.pyx', needsPython('Cython'), { mandelbrot: /^the test is ≥$/ }],
  ['page.js', {}, { shade: /scaled to 0–255; 0 marks the interior; the limit is 120/ }],
  [
    'fixed_view.c',
    cc,
    { mandel: /view is written into the code; samples are half-open; the picture is transposed/ },
  ],
  ['with_main.c', cc, { escape_time: /^the test is ≥; the limit is 500/ }],
  ['in_or_out.cpp', cc, { belongs: /^in or out: 1 inside, 0 outside/ }],
  ['some_rows.cpp', cc, { mandelbrotRows: /lowest im comes first; it computes in f32/ }],
];

for (const [file, options, kernels] of SAMPLES) {
  test(`${file} is right by its own conventions, and writes no file`, options, async () => {
    const cwd = folderWith();
    const { cases } = await json(['verify', sample(file), '--size', '90x70'], { cwd });
    assert.deepEqual(
      cases.map((c) => [c.strategy, c.status]),
      Object.keys(kernels).map((name) => [name, 'ok']),
    );
    for (const c of cases) assert.match(c.conventions.join('; '), kernels[c.strategy]);
    assert.equal(
      new Set(cases.map(({ label = '' }) => label.split(',')[0])).size,
      1,
      'one interpreter',
    );
    assert.deepEqual(readdirSync(cwd), []);
  });
}

for (const [file, options, cause] of [
  ['new_x.js', {}, /the new y is worked out from the new x/],
  ['gives_up.py', python, /cut short/],
]) {
  test(`${file} is refused, even on a picture that hides its mistake`, options, async () => {
    const [c] = await verify({ strategies: [sample(`wrong/${file}`)], sizes: 64, iterations: 40 });
    assert.equal(c.status, 'wrong');
    assert.match(c.reason, cause);
  });
}

test(
  "a missing tail is a note at a size that hides it, and verify's awkward pictures find it",
  cc,
  async () => {
    const strategies = [sample('wrong/no_tail.c')];
    const [c] = await verify({ strategies, sizes: 64 });
    assert.deepEqual([c.status, c.conventions.at(-1)], ['ok', 'it needs a multiple of 8']);
    assert.match(
      (await verify({ strategies })).map(({ reason }) => reason).join(),
      /never written: the last 5 columns/,
    );
  },
);

test(
  'a limit and a view in the code are adopted by every row, unless they clash with what was asked',
  cc,
  async () => {
    const strategies = [sample('fixed_view.c'), sample('with_main.c'), sample('page.js'), 'split'];
    const { cases } = await bench({ strategies, sizes: 40, ...BRIEFLY });
    assert.deepEqual(
      cases.map((c) => c.status),
      ['ok', 'ok', 'skipped', 'ok'],
    );
    for (const { view, maxIterations } of cases)
      assert.deepEqual([view.re, view.im, maxIterations], [[-2.25, 0.75], [-1.25, 1.25], 500]);
    assert.match(cases[2].reason, /give --iterations 120$/);
    const [c] = await verify({ strategies: strategies.slice(0, 1), scene: 'zoom', sizes: 40 });
    assert.match(
      `${c.status}: ${c.reason}`,
      /^skipped: .*--re -2.25,0.75 --im -1.25,1.25 --half-open/,
    );
  },
);

const LOOP =
  'let x = 0, y = 0, n = 0; for (; n < q && x * x + y * y <= 4; n++) [x, y] = [x * x - y * y + u, 2 * x * y + v]; return n;';

test('where no call draws the set, the advice has gaps, and the call can be spelt out and named', async () => {
  const cwd = folderWith({
    'k.ts': `function f(mode: string, u: number, v: number, q: number): number { ${LOOP} }`,
  });
  const { cases } = await json(['verify', 'k.ts'], { cwd, code: 1 });
  assert.match(cases[0].reason, /bench "k\.ts:f\(MODE, U, V, Q\)"/);
  const spelt = await json(
    ['bench', 'mine=k.ts:f("a", re, im, iterations)', '--size', '20', ...BRIEF],
    {
      cwd,
    },
  );
  assert.deepEqual([spelt.cases[0].strategy, spelt.cases[0].status], ['mine', 'ok']);
  assert.match((await run(['verify', 'k.ts:g'], { cwd })).stderr, /did you mean f\?/);
});

test('list shows what is timed and what is not', python, async () => {
  const [{ kernels, passedOver }] = (await json(['list', sample('numba_fill.py')])).files;
  assert.deepEqual(kernels, [
    {
      name: 'paint',
      call: 'paint(re_min, re_max, im_min, im_max, counts, iterations)',
      shape: 'picture',
    },
  ]);
  assert.deepEqual(passedOver, [{ name: 'steps', reason: 'it is part of paint' }]);
});

const GIVES_UP = readFileSync(sample('wrong/gives_up.py'), 'utf8');

test(
  'a kernel that gives colours is checked by them, and the one inside it only where that fails',
  python,
  async () => {
    const text = `import matplotlib.pyplot as plt\n${GIVES_UP.replace('min(max_iter, 50)', 'max_iter')}
def colour(c, max_iter):
    plt.show()
    n = mandelbrot(c, max_iter)
    return n % 4 * 64, n % 8 * 32, n % 16 * 16
`;
    const outcomes = async (own) =>
      (await verify({ strategies: [join(folderWith({ 'k.py': own }), 'k.py')], sizes: 20 })).map(
        (c) => `${c.strategy} ${c.status}`,
      );
    assert.deepEqual(await outcomes(text), ['colour ok']);
    assert.deepEqual(await outcomes(text.replace(/return n % 4.*/, 'return n * c')), [
      'mandelbrot ok',
    ]);
  },
);

/** Each is right only if SKIP is 0, so a verdict shows that the value got there. */
const SWEPT = {
  'global.js': [
    {},
    `const SKIP = 9; function f(cx, cy, maxIter) { const u = cx, v = cy, q = maxIter / (1 + SKIP); ${LOOP} }`,
  ],
  'entry.mjs': [
    {},
    `const SKIP = 9;\n${readFileSync(fixture('faults/plain.mjs'), 'utf8').replace('p = 0', 'p = SKIP')}`,
  ],
  'argument.py': [
    python,
    GIVES_UP.replace('max_iter):', 'max_iter, SKIP=9):').replace(
      'min(max_iter, 50)',
      'max_iter // (1 + SKIP)',
    ),
  ],
  'global.py': [
    python,
    `SKIP = 9\n${GIVES_UP.replace('min(max_iter, 50)', 'max_iter // (1 + SKIP)')}`,
  ],
  'macro.c': [
    cc,
    `#define SKIP 9\n${readFileSync(sample('wrong/no_tail.c'), 'utf8').replaceAll('8', '(1 + SKIP)')}`,
  ],
};

for (const [file, [options, text]] of Object.entries(SWEPT)) {
  test(`--param reaches ${file}, and each value is checked by itself`, options, async () => {
    const checks = await verify({
      strategies: [join(folderWith({ [file]: text }), file)],
      sizes: 31,
      param: 'SKIP=0,1',
    });
    assert.deepEqual(
      checks.map((c) => [c.params, c.status]),
      [
        [{ SKIP: 0 }, 'ok'],
        [{ SKIP: 1 }, 'wrong'],
      ],
    );
  });
}

test('a --param that no kernel has, or that we fill in, is an error', python, async () => {
  const strategies = [`${sample('four_ways.py')}:mandel_mp`];
  await assert.rejects(verify({ strategies, param: 'chunk=1' }), {
    name: 'InputError',
    message: /give one of chunksize/,
  });
  await assert.rejects(verify({ strategies, param: 'processes=1' }), /use --threads/);
});

test('--threads and --env reach a kernel', python, async () => {
  const text = readFileSync(sample('four_ways.py'), 'utf8').replace(
    '    with Pool',
    '    import os; assert processes == int(os.environ["WANTED"])\n    with Pool',
  );
  const file = join(folderWith({ 'k.py': text }), 'k.py');
  const checks = await verify({
    strategies: [`${file}:mandel_mp`],
    sizes: 20,
    threads: '1,3',
    env: 'WANTED=1,3',
  });
  assert.deepEqual(
    checks.map((c) => `${c.threads} ${c.env.WANTED} ${c.status}`),
    ['1 1 ok', '1 3 failed', '3 1 failed', '3 3 ok'],
  );
});

test(
  'a pool that starts afresh, as on Windows and macOS, loads only the definitions, and heeds --threads',
  python,
  async () => {
    const text = readFileSync(sample('four_ways.py'), 'utf8')
      .replace('import Pool', 'import get_context')
      .replace('processes=2, ', '')
      .replace(
        'with Pool(processes) as pool:',
        'with get_context("spawn").Pool() as pool:\n        assert pool._processes == 1',
      );
    const file = join(
      folderWith({ 'k.py': `${text}\nraise SystemExit("the script ran")\n` }),
      'k.py',
    );
    const [c] = await verify({ strategies: [`${file}:mandel_mp`], sizes: 20, threads: 1 });
    assert.equal(c.status, 'ok', c.reason);
  },
);

test('an entry point is still found where it comes from another file', python, async () => {
  const folder = folderWith({
    'k.py': `from entry import *\n${GIVES_UP}`,
    'entry.py':
      readFileSync(fixture('faults/escape.py'), 'utf8') +
      'def compute(grid, counts=None): return of(grid)\n',
  });
  const checks = await verify({
    strategies: ['k.py', 'entry.py'].map((name) => join(folder, name)),
    sizes: 20,
  });
  assert.deepEqual(
    checks.map((c) => [c.strategy, c.status, c.conventions]),
    [
      ['k', 'ok', undefined],
      ['entry', 'ok', undefined],
    ],
  );
});

test(
  'each --build is a paired row, with its own compiler and compile line',
  needs('g++', 'clang++'),
  async () => {
    const builds = ['gcc -O1', 'clang -O3 -ffast-math'];
    const { cases, command } = await json([
      'bench',
      sample('in_or_out.cpp'),
      '--size',
      '30',
      ...builds.flatMap((b) => ['--build', b]),
      ...BRIEF,
    ]);
    assert.deepEqual(
      cases.map((c) => [c.build, c.status, c.pairing.rounds]),
      builds.map((build) => [build, 'ok', [1, 2]]),
    );
    assert.match(cases[0].compileLine, /^g\+\+ -O1 -fPIC .*in_or_out\.cpp/);
    assert.doesNotMatch(cases[0].compileLine, /-O2|march/);
    assert.match(`${cases[1].compiler} | ${cases[1].label}`, /clang version.* \| clang \d/);
    assert.match(command, /--build 'gcc -O1' --build 'clang/);
  },
);

test('a remembered answer is caught on a grid that the signature can express', async () => {
  const text = `const kept = {};
    function f(width, height, q) { return kept[width + ' ' + height + ' ' + q] ??= Array.from({ length: width * height }, (_, p) => point(-2 + 3 * (p % width) / width, -1 + 2 * Math.floor(p / width) / height, q)); }
    function point(u, v, q) { ${LOOP} }`;
  const file = join(folderWith({ 'k.js': text }), 'k.js');
  const [c] = (
    await bench({ strategies: [`${file}:f(width, height, iterations)`], sizes: 150, ...BRIEFLY })
  ).cases;
  assert.match(`${c.status}: ${c.reason}`, /^wrong: it remembers its answer/);
});
