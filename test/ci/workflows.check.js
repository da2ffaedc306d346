// The workflows cannot run here, so they are held to GitHub's rules and to what our tests need.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parse, stringify } from 'yaml';
import { packagePath } from '#dist/system/paths';
import { findProgram } from '#dist/system/programs';
import { folderWith } from '../support/commands.js';

const workflow = packagePath('.github/workflows/test.yml');
const recipe = parse(
  /```yaml\n([^]*?)```/.exec(readFileSync(packagePath('docs/reports.md'), 'utf8'))[1],
);

// Debian has no actionlint. .ci/run takes it from conda-forge, where it has micromamba.
test(
  'actionlint accepts our workflow, and the recipe of the docs',
  { skip: !findProgram('actionlint') && 'actionlint is not installed' },
  () => {
    const whole = stringify({
      on: 'push',
      jobs: { bench: { 'runs-on': 'ubuntu-latest', steps: recipe } },
    });
    assert.equal(
      execFileSync(
        'actionlint',
        [workflow, join(folderWith({ 'recipe.yml': whole }), 'recipe.yml')],
        { encoding: 'utf8' },
      ),
      '',
    );
  },
);

test('the recipe keeps its history in a folder that is cached, under a new key each time', () => {
  const [cache, store] = ['actions/cache', 'benchmark-action'].map(
    (name) => recipe.find(({ uses }) => uses?.startsWith(name)).with,
  );
  assert.ok(store['external-data-json-path'].startsWith(`${cache.path}/`));
  assert.ok(cache.key.startsWith(cache['restore-keys']) && cache.key.includes('run_id'));
});

test('the container may make network namespaces, and macOS gets libomp', () => {
  const { all, systems } = parse(readFileSync(workflow, 'utf8')).jobs;
  assert.match(all.container.options, /--privileged/);
  assert.match(systems.steps.find(({ run }) => run?.includes('libomp')).if, /macOS/);
});
