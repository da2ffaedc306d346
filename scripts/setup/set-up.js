// Keeps node_modules and dist in step with the files they are made from.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { hasTools, install } from './packages.js';
import { buildWasm, isWasmStale } from './wasm.js';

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
    markStale: () => rmSync(stamp, { force: true }),
    markFresh: () => writeFileSync(stamp, digest),
  };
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

/** @param {import('./packages.js').Group[]} wanted */
export async function setUp(wanted, { justInstalled = false } = {}) {
  const packages = product('node_modules', ['package-lock.json']);
  const dist = product('dist', ['package-lock.json', ...SOURCES]);
  const gpu = product('gpu/node_modules', ['gpu/package-lock.json']);
  const lacksGpu = () => wanted.includes('gpu') && !gpu.isFresh();
  if (
    packages.isFresh() &&
    (hasTools(root) || !wanted.includes('dev')) &&
    !lacksGpu() &&
    dist.isFresh()
  )
    return;

  await takeLock();
  try {
    const withTools = hasTools(root) || wanted.includes('dev') || isWasmStale(root);
    if (withTools !== hasTools(root) || !(packages.isFresh() || justInstalled)) {
      const isAddition = packages.isFresh();
      packages.markStale(); // in case it is interrupted
      if (!install(root, { withTools, isAddition }))
        throw new Error('npm could not install the packages.');
    }
    packages.markFresh();
    // Without these libraries only the gpu strategy is skipped, so all else goes on.
    if (lacksGpu() && install(join(root, 'gpu'))) gpu.markFresh();
    if (isWasmStale(root)) buildWasm(root);
    const sources = product('dist', ['package-lock.json', ...SOURCES]);
    if (!sources.isFresh()) {
      if (!existsSync(join(root, 'dist'))) console.error('Building…');
      await (await import('./build.js')).build(root, sources.hashes);
      sources.markFresh();
    }
  } finally {
    rmSync(LOCK, { force: true });
  }
}
