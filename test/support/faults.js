// Kernels with honest mistakes, and a way to time one of them.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bench } from '#dist/index';
import { packagePath } from '#dist/system/paths';
import { fixture, folderWith } from './commands.js';

export const fault = (name) => readFileSync(fixture(`faults/${name}`), 'utf8');
export const SIBLINGS = { 'escape.py': fault('escape.py'), 'plain.mjs': fault('plain.mjs') };

export async function timeOne(name, text, sizes = 60) {
  const folder = folderWith({ ...SIBLINGS, [name]: text });
  if (name.startsWith('program'))
    execFileSync('cc', ['-O2', '-w', name, '-o', 'program'], { cwd: folder });
  const file = join(folder, name.startsWith('program') ? 'program' : name);
  return (await bench({ strategies: [file], sizes, rounds: 2, budget: 0.01 })).cases[0];
}

export const OPENMP = packagePath('examples/openmp.c');
export const inCAfter = (line) =>
  readFileSync(OPENMP, 'utf8').replace(
    /(void mandelbench_compute\(.*\{)/,
    `int works(void);\n$1\n${line}`,
  );
