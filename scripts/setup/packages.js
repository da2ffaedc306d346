// Installs the packages that a command needs, and no more. Two groups are often left out: `dev` has the
// tools that only we need, and `gpu` has the GPU's libraries, which have a folder and a lock file of their own.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** @typedef {'dev' | 'gpu'} Group */

/** @type {Group[]} */
export const GROUPS = ['dev', 'gpu'];

/** Whether the words name strategies, with a flag or as operands, so that the whole ladder is not meant. @param {string[]} words */
function namesStrategies(words) {
  return words.some(
    (word, k) =>
      /^--(strateg|run\b)/.test(word) ||
      (!word.startsWith('-') && !/^--[^=]+$/.test(words[k - 1] ?? '')),
  );
}

/** @param {string} command @param {string[]} words @returns {Group[]} */
export function groupsFor(command, words) {
  if (['test', 'build'].includes(command)) return GROUPS;
  if (command === 'tools') return ['dev'];
  const runsTheLadder =
    ['bench', 'verify', 'list', 'targets'].includes(command) && !namesStrategies(words);
  const mayName = command === 'targets' || words.some((word) => /gpu|^--config/i.test(word));
  return (runsTheLadder || mayName) && !words.includes('--help') ? ['gpu'] : [];
}

/** @param {string} root */
export const hasTools = (root) => existsSync(join(root, 'node_modules/typescript'));

/** Two packages come with far more than we use: Dawn for five systems, and the grammars of 17 languages. @param {string} root */
function prune(root) {
  const system = `${process.platform}-${process.platform === 'darwin' ? 'universal' : process.arch}`;
  /** @type {[string, (name: string) => boolean][]} */
  const unused = [
    ['webgpu/dist', (name) => name !== system],
    ['@vscode/tree-sitter-wasm/wasm', (name) => /^tree-sitter-(?!cpp)/.test(name)],
  ];
  for (const [path, isUnused] of unused) {
    const folder = join(root, 'node_modules', path);
    for (const name of existsSync(folder) ? readdirSync(folder).filter(isUnused) : [])
      rmSync(join(folder, name), { recursive: true });
  }
}

/**
 * Installs what the folder's lock file pins. Returns whether that worked.
 * @param {string} folder @param {{ withTools?: boolean, isAddition?: boolean }} how An addition is to packages that are up to date.
 */
export function install(folder, { withTools = false, isAddition = false } = {}) {
  console.error('Installing packages…');
  // Flags given to the outer npm, such as --json or --omit=dev, are not meant for this one.
  const args = [
    ...(isAddition ? ['install', '--no-save'] : ['ci']),
    ...[
      '--ignore-scripts',
      '--include=optional',
      '--no-json',
      '--no-legacy-peer-deps',
      '--no-audit',
      '--no-fund',
    ],
    ...['--prefix=.', '--no-global', '--no-dry-run', withTools ? '--include=dev' : '--omit=dev'],
  ];
  const npm = process.env.npm_execpath;
  const { status } = npm?.includes('npm-cli')
    ? spawnSync(process.execPath, [npm, ...args], { cwd: folder, stdio: ['ignore', 2, 2] })
    : spawnSync(`npm ${args.join(' ')}`, { cwd: folder, stdio: ['ignore', 2, 2], shell: true });
  if (status === 0) prune(folder);
  return status === 0;
}
