// Keeps node_modules and dist in step with the files they are made from.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const LOCK = join(root, '.setup-lock');
export const SOURCES = ['index.ts', 'system', 'strategies', 'harness', 'reports', 'scripts'];

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  if (!existsSync(join(root, path))) return [];
  if (!statSync(join(root, path)).isDirectory()) return [path];
  const names = readdirSync(join(root, path)).filter((name) => name !== '__pycache__');
  return names.sort().flatMap((name) => filesUnder(`${path}/${name}`));
}

/** @param {string | Buffer} contents */
const hashOf = (contents) => createHash('sha1').update(contents).digest('hex');

/**
 * A folder that is made from some files, and remembers their hash in a stamp.
 * @param {string} folder @param {string[]} inputs
 */
function product(folder, inputs) {
  const hashes = Object.fromEntries(
    inputs.flatMap(filesUnder).map((file) => [file, hashOf(readFileSync(join(root, file)))]),
  );
  const digest = hashOf(JSON.stringify(hashes));
  const stamp = join(root, folder, '.stamp');
  return {
    hashes,
    isFresh: () => existsSync(stamp) && readFileSync(stamp, 'utf8') === digest,
    markFresh: () => writeFileSync(stamp, digest),
  };
}

function install() {
  console.error('Installing packages…');
  // Flags given to the outer npm, such as --json or --omit=dev, are not meant for this one.
  const args = ['ci', '--ignore-scripts', '--include=dev', '--include=optional', '--no-json'];
  const npm = process.env.npm_execpath;
  const { status } = npm?.includes('npm-cli')
    ? spawnSync(process.execPath, [npm, ...args], { cwd: root, stdio: ['ignore', 2, 2] })
    : spawnSync(`npm ${args.join(' ')}`, { cwd: root, stdio: ['ignore', 2, 2], shell: true });
  if (status !== 0) throw new Error('npm could not install the packages.');
}

/** Waits for any other set-up of this checkout to end, or to have died. */
async function takeLock() {
  for (;;) {
    try {
      return writeFileSync(LOCK, String(process.pid), { flag: 'wx' });
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EEXIST') throw error;
    }
    await sleep(200);
    try {
      process.kill(Number(readFileSync(LOCK, 'utf8')) || NaN, 0);
    } catch {
      rmSync(LOCK, { force: true });
    }
  }
}

/** @param {{ justInstalled: boolean }} state */
export async function setUp({ justInstalled }) {
  const packages = product('node_modules', ['package-lock.json']);
  const dist = product('dist', ['package-lock.json', ...SOURCES]);
  if (packages.isFresh() && dist.isFresh()) return;
  await takeLock();
  try {
    if (!packages.isFresh()) {
      if (!justInstalled || !existsSync(join(root, 'node_modules/typescript'))) install();
      packages.markFresh();
    }
    if (!dist.isFresh()) {
      if (!existsSync(join(root, 'dist'))) console.error('Building…');
      await (await import('./build.js')).build(root, dist.hashes);
      dist.markFresh();
    }
  } finally {
    rmSync(LOCK, { force: true });
  }
}
