// Runs the real command line, in folders that are removed afterwards.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '#dist/system/paths';
import { findProgram, findPrograms } from '#dist/system/programs';

export const CLI = packagePath('dist/scripts/cli.js');
/** The least that a run can do. */
export const BRIEF = ['--rounds', '2', '--budget', '0.01'];

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'mandelbench-test-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder with these files in it. One that starts with #! can be run. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, 'case-'));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents, { mode: /^#!/.test(contents) ? 0o755 : 0o644 });
  }
  return folder;
}

export function startProgram(program, args, { cwd = folderWith(), env } = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|NODE_TEST|NODE_EXTRA|MANDELBENCH_REDIS)/.test(name),
  );
  const child = spawn(program, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '', cwd };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((resolve) => child.on('close', (code) => resolve({ ...output, code })));
  return { child, output, ended };
}

export const start = (args, options) => startProgram(process.execPath, [CLI, ...args], options);
export const run = (args, options) => start(args, options).ended;

/** What the command prints with --json, once it has exited as expected. */
export async function json(args, { code = 0, ...options } = {}) {
  const result = await run([...args, '--json'], options);
  assert.equal(result.code, code, result.stderr + result.stdout.slice(0, 1500));
  return JSON.parse(result.stdout);
}

export function readJson(...path) {
  return JSON.parse(readFileSync(join(...path), 'utf8'));
}

/** Waits until `look` returns something, and returns that. */
export async function until(look, what = String(look)) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(15)) {
    try {
      const seen = await look();
      if (seen) return seen;
    } catch {
      // Not yet.
    }
  }
  assert.fail(`Gave up waiting for ${what}`);
}

/** Options for a test that cannot run for this reason, if there is one. In CI that is a failure. */
export function skipIf(reason) {
  if (reason && process.env.CI) throw new Error(`CI must not skip a test: ${reason}`);
  return { skip: reason || false };
}

export function needs(...programs) {
  const missing = programs.find((program) => !findProgram(program));
  return skipIf(missing && `${missing} is not installed`);
}

/** The first interpreter on the PATH that has NumPy and these modules. */
export function pythonWith(...modules) {
  const hasAll = (python) =>
    spawnSync(python, [
      '-c',
      `import importlib.util as u; assert all(map(u.find_spec, ${JSON.stringify(['numpy', ...modules])}))`,
    ]).status === 0;
  return findPrograms('python3', 'python').find(hasAll);
}

export const needsPython = (...modules) =>
  skipIf(!pythonWith(...modules) && `no Python has ${['numpy', ...modules].join(', ')}`);

export const fixture = (name) => packagePath(`test/fixtures/${name}`);

/** The environment of a command in which this text runs first, in every process. */
export const preloading = (text) => ({
  NODE_OPTIONS: `--require ${JSON.stringify(join(folderWith({ 'first.cjs': text }), 'first.cjs'))}`,
});

/** The environment of a command in which a module fails to load, as one without its binding does. */
export const without = (pattern) =>
  preloading(`const Module = require('module'), load = Module._load;
    Module._load = (name, ...rest) => load(new RegExp(${JSON.stringify(pattern)}).test(name) ? 'no-such-binding' : name, ...rest);`);

export const posix = { skip: process.platform === 'win32' && 'it needs a POSIX system' };
