// Copies a revision out of a git repository, and leaves its work tree and index as they are.
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  rmSync,
  symlinkSync,
  unlinkSync,
} from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { InputError } from './errors.js';

/** The modes of an entry in git's index. */
const [LINK, SUBMODULE] = ['120000', '160000'];

/** What git printed, or nothing if it failed. */
function git(folder: string, args: readonly string[], index?: string): string | undefined {
  // In a git hook, these variables would lead git to the hook's repository and index.
  const unset = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_PREFIX: undefined };
  const { status, stdout, stderr } = spawnSync('git', ['-C', folder, ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...unset, GIT_INDEX_FILE: index },
    maxBuffer: 2 ** 28,
    windowsHide: true,
  });
  // Its words may be in any language, but the command that it advises is not.
  const advice = status !== 0 && /git config .*safe\.directory.*/.exec(stderr)?.[0];
  if (advice)
    throw new InputError(
      `git will not read the repository around ${folder}, as it belongs to another user. If you trust it, run: ${advice}`,
    );
  return status === 0 ? stdout.replace(/\n$/, '') : undefined;
}

/** The top folder of the repository that holds the file. */
export function repositoryOf(file: string): string | undefined {
  const top = git(dirname(file), ['rev-parse', '--show-toplevel']);
  return top && realpathSync(top);
}

export function commitOf(repository: string, revision: string): string | undefined {
  return git(repository, ['rev-parse', '--verify', '--end-of-options', `${revision}^{commit}`]);
}

/** Those after `from`, up to `to`, that changed one of the paths, the oldest first. A merge counts as one. */
export function commitsBetween(
  repository: string,
  from: string,
  to: string,
  paths: readonly string[],
): string[] {
  const printed = git(repository, [
    '--literal-pathspecs',
    'rev-list',
    '--reverse',
    '--first-parent',
    `${from}..${to}`,
    '--',
    ...paths,
  ]);
  return printed ? printed.split('\n') : [];
}

export function subjectOf(repository: string, commit: string): string {
  return git(repository, ['log', '-1', '--no-show-signature', '--format=%s', commit]) ?? '';
}

/** Whether any of the paths is otherwise in the work tree than in the commit. */
export function differsFrom(repository: string, commit: string, paths: readonly string[]): boolean {
  return (
    git(repository, [
      '--no-optional-locks',
      '--literal-pathspecs',
      'diff',
      '--quiet',
      commit,
      '--',
      ...paths,
    ]) === undefined
  );
}

/** A link into the repository must lead into the copy, and one out of it to where it always did. */
function relink(path: string, repository: string, target: string): void {
  const link = join(target, path);
  // Where links cannot be made, git writes a plain file.
  if (!lstatSync(link).isSymbolicLink()) return;
  const meant = resolve(repository, dirname(path), readlinkSync(link));
  const real = existsSync(dirname(meant))
    ? join(realpathSync(dirname(meant)), basename(meant))
    : meant;
  const isInside = (real + sep).startsWith(repository + sep);
  unlinkSync(link);
  symlinkSync(isInside ? join(target, relative(repository, real)) : real, link);
}

/** Fills `target` with the commit's files, and those of the submodules that are checked out. */
export function copyCommit(repository: string, commit: string, target: string): void {
  mkdirSync(target, { recursive: true });
  const index = `${target}.index`;
  const run = (...args: string[]): string => {
    const settings = ['core.splitIndex', 'core.sparseCheckout'].flatMap((s) => ['-c', `${s}=no`]);
    const printed = git(repository, [...settings, ...args], index);
    if (printed === undefined) throw new Error(`git could not copy ${commit} of ${repository}.`);
    return printed;
  };
  run('read-tree', commit);
  run('checkout-index', '--all', `--prefix=${target}/`);
  const entries = run('ls-files', '--stage', '-z').split('\0');
  rmSync(index);
  for (const entry of entries) {
    const [, mode, inner, path] = /^(\d+) (\w+) \d\t(.*)$/s.exec(entry) ?? [];
    if (mode === SUBMODULE && existsSync(join(repository, path, '.git')))
      copyCommit(join(repository, path), inner, join(target, path));
    if (mode === LINK) relink(path, repository, target);
  }
}

/** Lets a file of the copy import the packages that are installed for its twin in the work tree. */
export function linkPackages(file: string, twin: string, target: string): void {
  for (let [from, to] = [file, twin]; to !== target;) {
    [from, to] = [dirname(from), dirname(to)];
    const [packages, link] = [from, to].map((folder) => join(folder, 'node_modules'));
    if (existsSync(packages) && !existsSync(link)) symlinkSync(packages, link, 'junction');
  }
}
