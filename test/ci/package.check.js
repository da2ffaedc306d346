// Installs the package into another project, as a user would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '#dist/system/paths';
import { folderWith, readJson } from '../support/commands.js';

const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(lifecycle|package|config_local)|NODE_TEST|INIT_CWD)/.test(name),
  ),
);
const shell = (cwd, command) => execFileSync('sh', ['-c', command], { cwd, env, encoding: 'utf8' });

// A repository of the files as they stand, so that work which is not yet committed is tried too.
const source = folderWith();
for (const file of shell(packagePath(''), 'git ls-files -co --exclude-standard').trim().split('\n'))
  if (existsSync(packagePath(file))) cpSync(packagePath(file), join(source, file));
shell(
  source,
  'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm test',
);

const USE = `import { compute, type Grid } from 'mandelbench';
const { grid, counts }: { grid: Grid; counts: Uint32Array } = await compute({ sizes: 10 });
export const size: number = grid.re.length + counts.length;
`;

function checkInstalled(spec) {
  const project = folderWith({ 'package.json': '{"type": "module"}', 'use.ts': USE });
  shell(project, `npm install --no-audit --no-fund --loglevel=error "${spec}"`);
  const own = join(project, 'node_modules/mandelbench');
  const snapshot = () =>
    readdirSync(own, { recursive: true }).map((name) => [name, statSync(join(own, name)).mtimeMs]);
  const before = snapshot();

  shell(project, 'npx mandelbench bench --quick --out run');
  const { cases } = readJson(project, 'run/results.json');
  assert.deepEqual(
    cases.filter(({ status }) => status !== 'ok'),
    [],
  );
  assert.match(cases.find(({ strategy }) => strategy === 'fastest').label, /AVX|SSE|NEON/);
  assert.ok(statSync(join(project, 'run/charts/speedup.png')).size > 50_000);
  shell(
    project,
    'npx mandelbench verify --size 30 --strategies node_modules/mandelbench/examples/python/pure.py,node_modules/mandelbench/examples/hypot.ts',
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
}

test('installed from npm pack, it runs and writes nothing into its own folder', () => {
  const packed = shell(source, 'npm pack --silent').trim().split('\n').at(-1);
  checkInstalled(join(source, packed));
});

test('installed from a git URL, likewise', () => checkInstalled(`git+file://${source}`));
