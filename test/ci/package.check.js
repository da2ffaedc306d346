// Installs the package into another project, as a user would.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '#dist/system/paths';
import { compileWasm, WASM } from '../../scripts/setup/wasm.js';
import { fetchNode, freshCheckout, shell } from '../support/checkout.js';
import { folderWith, readJson } from '../support/commands.js';

const source = freshCheckout();
shell(
  source,
  'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm test',
);

const QUIET = '--no-audit --no-fund --loglevel=error';
/** As docs/commands.md spells it. */
const FROM_GIT =
  /npm install (.*)git\+file:/.exec(readFileSync(packagePath('docs/commands.md'), 'utf8'))[1] +
  `git+file://${source}`;

const USE = `import { compute, type Grid } from 'mandelbench';
const { grid, counts }: { grid: Grid; counts: Uint32Array } = await compute({ sizes: 10 });
export const size: number = grid.re.length + counts.length;
`;

function checkInstalled(t, spec) {
  const project = folderWith({ 'package.json': '{"type": "module"}', 'use.ts': USE });
  shell(project, `npm install ${QUIET} ${spec}`);
  const megabytes = parseInt(shell(project, 'du -sm node_modules'));
  t.diagnostic(`${megabytes} MB`);
  assert.ok(megabytes <= 250);
  const own = join(project, 'node_modules/mandelbench');
  const snapshot = () =>
    readdirSync(own, { recursive: true }).map((name) => [name, statSync(join(own, name)).mtimeMs]);
  const before = snapshot();

  shell(project, 'npx mandelbench bench --quick --out run');
  const { cases } = readJson(project, 'run/results.json');
  assert.deepEqual(
    [
      ...new Set(
        cases
          .filter(({ status }) => status !== 'ok')
          .map((c) => `${c.strategy} ${c.status} ${/npm install [^"]*/.exec(c.reason)}`),
      ),
    ],
    ['gpu skipped npm install gpu.js webgpu'],
  );
  shell(
    project,
    'npx mandelbench verify --size 30 --run "node_modules/mandelbench/examples/programs/mandel.c {size} {iterations}"',
  );
  assert.match(cases.find(({ strategy }) => strategy === 'fastest').label, /AVX|SSE|NEON/);
  assert.ok(statSync(join(project, 'run/charts/speedup.png')).size > 50_000);
  shell(
    project,
    'npx mandelbench verify --size 30 --strategies node_modules/mandelbench/examples/python/pure.py,node_modules/mandelbench/examples/hypot.ts,node_modules/mandelbench/examples/four_ways.py:with_numpy',
  );
  assert.match(
    shell(project, 'npx mandelbench profile --strategy split --size 200 --budget 0.2'),
    /% +\d+ \| /,
  );
  shell(
    project,
    `node "${packagePath('node_modules/typescript/bin/tsc')}" --strict --skipLibCheck --module nodenext --target es2023 use.ts && node use.js`,
  );
  assert.deepEqual(snapshot(), before);
  return project;
}

test('installed from npm pack, it runs and writes nothing into its own folder', (t) => {
  const packed = shell(source, 'npm pack --silent').trim().split('\n').at(-1);
  const project = checkInstalled(t, join(source, packed));
  shell(project, `npm install ${QUIET} gpu.js webgpu`);
  assert.match(
    shell(project, 'npx mandelbench verify gpu --size 9'),
    /\ngpu.*(exact|within rounding)/,
  );
});

test('installed from a git URL, likewise', (t) => void checkInstalled(t, FROM_GIT));

for (const version of [10, 12])
  test(`npm ${version} installs it from a git URL as the docs say`, () => {
    const [tools, project] = [folderWith(), folderWith({ 'package.json': '{}' })];
    shell(
      tools,
      `npm pack --silent npm@${version} && tar xf *.tgz && ln -s package/bin/npm-cli.js npm && chmod +x npm`,
    );
    const env = {
      PATH: [tools, fetchNode(`node-linux-${process.arch}@24`), process.env.PATH].join(':'),
      npm_execpath: undefined,
    };
    assert.equal(parseInt(shell(project, 'npm --version', env)), version);
    shell(project, `npm install ${QUIET} ${FROM_GIT}`, env);
    assert.match(
      shell(project, 'node_modules/.bin/mandelbench verify split fastest --size 9', env),
      /\nfastest.*exact/,
    );
  });

test('a fresh clone installs only what its command needs, and more when another does', (t) => {
  const clone = freshCheckout();
  const has = (name) =>
    ['.', 'gpu'].some((folder) => existsSync(join(clone, folder, 'node_modules', name)));
  const megabytes = () => parseInt(shell(clone, 'du -sm .'));
  shell(clone, 'npm run -s bench -- --strategies split,wasm-simd,fastest --quick');
  t.diagnostic(`${megabytes()} MB without the GPU`);
  assert.ok(megabytes() <= 250);
  assert.deepEqual(['webgpu', 'eslint', 'assemblyscript'].filter(has), []);
  assert.match(shell(clone, 'npm run -s verify -- --size 9'), /\ngpu.*(exact|within rounding)/);
  t.diagnostic(`${megabytes()} MB with it`);
  assert.deepEqual(['gpu.js/node_modules/webgpu', 'gl/binding.gyp', 'eslint'].filter(has), []);
  assert.ok(
    readFileSync(join(clone, 'package-lock.json')).equals(
      readFileSync(packagePath('package-lock.json')),
    ),
  );
});

test('the WebAssembly that git keeps is what its source compiles to', () => {
  const fresh = join(folderWith(), 'kernel.wasm');
  compileWasm(packagePath(''), fresh);
  assert.ok(readFileSync(fresh).equals(readFileSync(packagePath(WASM))));
});
