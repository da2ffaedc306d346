// Which functions are kernels, and what each argument gets. Nothing here runs a user's code.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { combinationsOf } from '#dist/harness/settings/named';
import { partsOf, strategyWords } from '#dist/harness/settings/strategies';
import { bindSpelt } from '#dist/strategies/loaders/bind';
import { surveyC } from '#dist/strategies/loaders/c/survey';
import { spellingOf } from '#dist/strategies/loaders/call';
import { findKernels } from '#dist/strategies/loaders/find';
import { surveyScript } from '#dist/strategies/loaders/script/survey';
import { applyEdits } from '#dist/strategies/loaders/survey';
import { folderWith } from '../support/commands.js';

function outcomeOf(survey) {
  const { kernels, passedOver } = findKernels(survey, []);
  return [
    ...kernels.map(({ calls, otherwise }) => otherwise?.toSpell ?? spellingOf(calls[0])),
    ...passedOver.map(({ reason, toSpell }) => toSpell ?? reason),
  ].join('; ');
}

/** A body that plainly iterates, and reads each of its arguments. */
const USING = (head) =>
  `z * z + c + use(${head.replace(/.*\(|\)/g, '').match(/\w+(?=\s*(,|=|$))/g)})`;

const IN_JAVASCRIPT = [
  ['cx, cy, maxIter', 'c_re, c_im, iterations'],
  ['n_iter, y, x', 'iterations, im, re'],
  ['zx, zy, cx, cy, limit', 'z_re, z_im, c_re, c_im, iterations'],
  ['x, y, max_iter, threshold', 're, im, iterations, radius'],
  [
    'min_x, max_x, min_y, max_y, w, h, iters',
    're_min, re_max, im_min, im_max, width, height, iterations',
  ],
  ['x1, y1, x2, y2, nx, ny, itermax', 're_min, im_min, re_max, im_max, width, height, iterations'],
  ['x0, y0, dx, dy, cols, rows', 're_min, im_min, re_step, im_step, width, height'],
  ['xmin, xmax, ymin, ymax, n, max_iter', 're_min, re_max, im_min, im_max, size, iterations'],
  ['height, width, x = -0.5, y = 0, zoom = 1', 'height, width, _, _, _'],
  ['cx, cy, width, height, n_jobs', 'julia_re, julia_im, width, height, threads'],
  ['{ re, im }, maxIterations', 'c, iterations'],
  ['u, v, limit', 'U, V, iterations'],
  ['x, y, threshold', 're, im, THRESHOLD'],
];

for (const [parameters, args] of IN_JAVASCRIPT) {
  test(`(${parameters}) is called as (${args})`, () => {
    assert.equal(
      outcomeOf(
        surveyScript(`function f(${parameters}) { for (;;) return ${USING(parameters)}; }`),
      ),
      `f(${args})`,
    );
  });
}

const IN_C = [
  ['static int f(double complex c, int n)', 'f(c, iterations)'],
  [
    'int f(double c_re, double c_im, double limit, int count_max)',
    'f(c_re, c_im, radius, iterations)',
  ],
  ['typedef struct { double a, b; } Z; int f(Z c, unsigned max)', 'f(c, iterations)'],
  ['int f(int x, int y, int width, int height)', 'f(column, row, width, height)'],
  [
    'void f(const double *re, const double *im, int n, int max_iter, int *out)',
    'f(re, im, pixels, iterations, counts)',
  ],
  ['void f(std::vector<int> &image, int w, int h, int tile = 8)', 'f(counts, width, height, _)'],
  ['void f(int width, int height)', 'it returns nothing, and fills no buffer'],
  ['int f(long double real, long double imag)', 'f(re, im)'],
  ['int f(double x)', 'it takes only one of re and im'],
];

for (const [head, outcome] of IN_C) {
  test(`${head} gives: ${outcome}`, async () => {
    assert.equal(outcomeOf(await surveyC(`${head} { for (;;) ${USING(head)}; }`)), outcome);
  });
}

test('a kernel that another calls is passed over, and so is a function without a loop', () => {
  const text = `const size = (x, y) => x * x + y * y;
    function point(x, y) { while (size(x, y)); return 1; }
    function picture(width, height) { return [point(0, 0)]; }
    function isInside(x, y) { return x < y; }`;
  assert.equal(
    outcomeOf(surveyScript(text)),
    'picture(width, height); it has no loop; it has no loop',
  );
});

test('a function may be known only by its place among the exports', () => {
  assert.equal(
    outcomeOf(surveyScript('exports.f = function (x0, i0) { for (;;) return z * z + c; };')),
    'f(re, im)',
  );
});

test('only what a kernel needs is kept of its file, on the lines where it was', async () => {
  const script =
    'const x = document.body, N = 5;\nwindow.onload = () => {\nfunction f(x, y) { for (;;) return N; }\ndraw();\n};';
  const kept = applyEdits(script, surveyScript(script).functions[0].edits);
  assert.deepEqual(
    [
      new Function(`${kept}\nreturn f();`)(),
      kept.split('\n').findIndex((line) => line.includes('f(')),
    ],
    [5, 2],
  );
  const c =
    'SDL_Window *window;\nint n = 5;\nint f(double x, double y) { for (;;) return n; }\nint main() { f(0, 0); }\n';
  assert.equal(
    applyEdits(c, (await surveyC(c)).functions[0].edits),
    '\nint n = 5;\nint f(double x, double y) { for (;;) return n; }\n\n',
  );
});

test('a file with a released entry point is known as one', async () => {
  const has = (text) => surveyScript(text).hasEntryPoint;
  for (const text of [
    'export default 1',
    'let f; export { f as default }',
    'module.exports = f',
    'module.exports = { open() {} }',
    'exports.default = f',
    'exports["default"] = f',
    'Object.defineProperty(exports, "default", {})',
  ])
    assert.ok(has(text), text);
  assert.ok(!has('export function f() {}') && !has('module.exports = { f }'));
  assert.ok((await surveyC('void mandelbench_compute(void) {}')).hasEntryPoint);
});

test('a call that is spelt out must suit its function', () => {
  const [f] = surveyScript('function f(a, b, c, d = 1) {}').functions;
  assert.deepEqual(bindSpelt(f, ['im', '-2.5', 'tile']).args, ['im', '-2.5', 'tile', '_']);
  assert.throws(() => bindSpelt(f, ['re', 'im']), /takes \(a, b, c, d\)/);
});

test('a name, a file and a call are told apart, unless a file has the whole spelling', () => {
  const folder = folderWith({ 'a=b.py:c': '', 'x=y.py': '' });
  assert.deepEqual(partsOf('mine=C:\\k.py:f(re, im)', folder), {
    name: 'mine',
    path: 'C:\\k.py',
    call: 'f(re, im)',
  });
  assert.deepEqual(partsOf('a=b.py:c', folder), { path: 'a=b.py:c' });
  assert.deepEqual(partsOf('x=y.py:f', folder), { name: undefined, path: 'x=y.py', call: 'f' });
  assert.deepEqual(strategyWords('split,k.py:f(re, im),naive'), [
    'split',
    'k.py:f(re, im)',
    'naive',
  ]);
});

test('named values combine, however they are written', () => {
  const both = [
    { a: '1', b: 'x,y' },
    { a: '2', b: 'x,y' },
  ];
  assert.deepEqual(combinationsOf('env', ['b=x\\,y', 'a=1, 2,1'], String), both);
  assert.deepEqual(combinationsOf('env', { a: [1, 2], b: ['x,y'] }, String), both);
  assert.deepEqual(
    combinationsOf('env', 'OMP_SCHEDULE=static,dynamic,4', String).map((env) => env.OMP_SCHEDULE),
    ['static', 'dynamic,4'],
  );
  for (const text of ['a', 'a=', '=1', 'a=1,b=2'])
    assert.throws(() => combinationsOf('param', text, String), /--param/);
});
