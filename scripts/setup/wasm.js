// The WebAssembly kernel is a few kilobytes, and its compiler a hundred megabytes. So the built
// kernel is kept in git, with the hash of its source, and built again only when that source changes.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const WASM_SOURCE = 'strategies/wasm/kernel.ts';
export const WASM = 'strategies/wasm/kernel.wasm';

/** git may have changed the ends of its lines. @param {string} root */
function sourceHash(root) {
  return createHash('sha256')
    .update(readFileSync(join(root, WASM_SOURCE), 'utf8').replaceAll('\r', ''))
    .digest('hex');
}

/** @param {string} root */
export function isWasmStale(root) {
  return readFileSync(join(root, `${WASM}.source`), 'utf8').trim() !== sourceHash(root);
}

/** @param {string} root @param {string} target */
export function compileWasm(root, target) {
  const args = [WASM_SOURCE, '-o', target, ...'-O3 --enable simd --runtime stub'.split(' ')];
  execFileSync(process.execPath, ['node_modules/assemblyscript/bin/asc.js', ...args], {
    cwd: root,
  });
}

/** @param {string} root */
export function buildWasm(root) {
  compileWasm(root, WASM);
  writeFileSync(join(root, `${WASM}.source`), `${sourceHash(root)}\n`);
}
