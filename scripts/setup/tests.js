// Runs the tests: all of them, the quick ones, or those that are named. With --watch it runs them
// again after each edit.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { GROUPS } from './packages.js';
import { root, setUp, SOURCES } from './set-up.js';

/** Tests that start real processes or a browser are named NAME.slow.test.js. */
const SLOW = /\.slow\.test\.js$/;

/** @param {string[]} flags @returns {Promise<number>} The exit code. */
async function runOnce(flags) {
  const files = readdirSync(join(root, 'test'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.test.js') && !(flags.includes('--quick') && SLOW.test(file)))
    .map((file) => join('test', file));
  const rest = flags.filter((flag) => flag !== '--quick' && flag !== '--watch');
  const isNamed = rest.some((flag) => !flag.startsWith('-'));
  const args = ['--test', '--test-concurrency=2', ...rest, ...(isNamed ? [] : files.sort())];
  const [code] = await once(spawn(process.execPath, args, { cwd: root, stdio: 'inherit' }), 'exit');
  return code ?? 1;
}

/** @param {string[]} flags */
export async function runTests(flags) {
  if (!flags.includes('--watch')) return runOnce(flags);
  let isEdited = true;
  for (const path of [...SOURCES, 'test'])
    watch(join(root, path), { recursive: true }, () => (isEdited = true));
  for (;;) {
    while (!isEdited) await sleep(100);
    isEdited = false;
    await setUp(GROUPS).then(
      () => runOnce(flags),
      (error) => console.error(error.message),
    );
    console.error('Waiting for an edit…');
  }
}
