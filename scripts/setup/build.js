// Makes dist: the compiled TypeScript, the WebAssembly kernel and the script of report.html.
import { execFile } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';

/** @param {string} root */
export async function build(root) {
  /** @param {string} tool @param {string} args */
  const run = (tool, args) =>
    promisify(execFile)(process.execPath, [join('node_modules', tool), ...args.split(' ')], {
      cwd: root,
    }).catch((error) => {
      throw new Error(`the build stopped.\n${error.stdout}${error.stderr}`);
    });

  rmSync(join(root, 'dist'), { recursive: true, force: true });
  await Promise.all([
    // Types are `npm run typecheck`'s job: a half-typed experiment should still run.
    run('typescript/bin/tsc', '--noCheck'),
    run(
      'assemblyscript/bin/asc.js',
      'strategies/wasm/kernel.ts -o dist/strategies/wasm/kernel.wasm -O3 --enable simd --runtime stub',
    ),
    esbuild.build({
      absWorkingDir: root,
      entryPoints: ['reports/page/browser/main.ts'],
      outfile: 'dist/reports/page/bundle.js',
      bundle: true,
      minify: true,
    }),
  ]);
}
