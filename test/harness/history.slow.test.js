// --against with a range of commits, and with several revisions.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { planOf } from '#dist/harness/plan/plan';
import { folderWith, needs, run } from '../support/commands.js';
import { ESCAPE, flowing } from '../support/functions.js';
import { commitAll } from '../support/git.js';

test(
  'a range has the commits that changed the code, each a step from the last',
  needs('git'),
  async () => {
    const cwd = folderWith();
    const commit = (name, text, subject) => (
      writeFileSync(join(cwd, name), text),
      subject && commitAll(cwd, subject)
    );
    commit('k.js', ESCAPE.js.replace('escape', 'first'), 'Begin');
    commit('notes.txt', '', 'Take notes');
    commit('k.js', ESCAPE.js, 'Rename');
    const rowsOf = async (against) => {
      const { strategies, discard } = await planOf({
        strategies: join(cwd, 'k.js'),
        against,
        sizes: 20,
      });
      discard();
      return strategies.map(({ name, commit, buildsOn, fault }, k) =>
        [commit?.subject ?? name, k > 0 && buildsOn === strategies[k - 1].name && 'step', fault]
          .filter(Boolean)
          .join(' '),
      );
    };
    assert.deepEqual(await rowsOf('HEAD~2..HEAD'), ['Begin', 'Rename step']);
    commit('k.js', `${ESCAPE.js}\n`);
    assert.deepEqual(await rowsOf('HEAD~2..'), ['Begin', 'Rename step', 'escape step']);
    assert.deepEqual(await rowsOf(['HEAD~2', 'HEAD']), ['escape@HEAD~2', 'escape@HEAD', 'escape']);
    await assert.rejects(rowsOf('HEAD..HEAD~2'), /give the older revision first/);
  },
);

test("a repository of another user's is named as that", needs('git'), async () => {
  const cwd = folderWith({ 'k.js': ESCAPE.js });
  commitAll(cwd);
  const none = join(cwd, 'no-config');
  const env = {
    GIT_TEST_ASSUME_DIFFERENT_OWNER: '1',
    GIT_CONFIG_GLOBAL: none,
    GIT_CONFIG_SYSTEM: none,
    GIT_CONFIG_COUNT: '0',
  };
  const { code, stderr } = await run(['bench', 'k.js', '--against', 'HEAD'], { cwd, env });
  assert.equal(code, 2);
  assert.match(
    flowing(stderr),
    /belongs to another user.*git config --global --add safe\.directory/,
  );
});
