// Makes dist, and remakes only the parts whose sources have changed. Types are not checked here:
// that is the job of `npm run typecheck`, and a half-typed experiment should still run.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import { WASM_SOURCE } from './wasm.js';

/**
 * @param {string} root
 * @param {Record<string, string>} hashes Of each source file, by its path.
 */
export async function build(root, hashes) {
  const record = join(root, 'dist/.sources.json');
  /** @type {Record<string, string>} */
  let built = existsSync(record) ? JSON.parse(readFileSync(record, 'utf8')) : {};
  // New packages may mean new compilers, and a file that has gone must not live on in dist.
  const isStale = (/** @type {string} */ file) => built[file] !== hashes[file];
  if (isStale('package-lock.json') || Object.keys(built).some((file) => !hashes[file])) {
    rmSync(join(root, 'dist'), { recursive: true, force: true });
    built = {};
  }
  mkdirSync(join(root, 'dist'), { recursive: true });

  const changed = Object.keys(hashes).filter(isStale);
  const shared = { absWorkingDir: root, logLevel: /** @type {const} */ ('silent') };
  await Promise.all([
    esbuild.build({
      ...shared,
      entryPoints: changed.filter((file) => /(?<!\.d)\.ts$/.test(file) && file !== WASM_SOURCE),
      outbase: '.',
      outdir: 'dist',
      target: 'node20',
      sourcemap: true,
    }),
    esbuild.build({
      ...shared,
      entryPoints: ['reports/page/browser/main.ts'],
      outfile: 'dist/reports/page/bundle.js',
      bundle: true,
      minify: true,
    }),
  ]);
  writeFileSync(record, JSON.stringify(hashes));
}

/** The .d.ts files, which only a project that installs the package needs. @param {string} root */
export function declareTypes(root) {
  const args = ['node_modules/typescript/bin/tsc', '--noCheck', '--emitDeclarationOnly'];
  return promisify(execFile)(process.execPath, args, { cwd: root }).catch((error) => {
    throw new Error(`the build stopped.\n${error.stdout}${error.stderr}`);
  });
}
