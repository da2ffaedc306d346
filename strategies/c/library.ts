// Loads compiled C, and describes grids to it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { koffi, type Library } from '../../system/ffi.js';
import type { Compute, Grid, Kernel, Options, Precision } from '../contract.js';
import { messageOf } from '../../system/errors.js';
import { packagePath } from '../../system/paths.js';
import { type Build, compile } from './build.js';
import { whyNoCompiler } from './compiler.js';

let isGridDeclared = false;

function openLibrary(path: string): Library {
  if (!isGridDeclared) {
    koffi().struct('mandelbench_grid', {
      re: 'const double *',
      im: 'const double *',
      width: 'int32_t',
      height: 'int32_t',
      max_iterations: 'uint32_t',
      is_julia: 'int32_t',
      julia_re: 'double',
      julia_im: 'double',
      radius: 'double',
      is_f32: 'int32_t',
      threads: 'int32_t',
    });
    isGridDeclared = true;
  }
  return koffi().load(path);
}

/** The grid as the `mandelbench_grid` of include/mandelbench.h. */
export function gridForC(grid: Grid, threads: number): object {
  return {
    re: grid.re,
    im: grid.im,
    width: grid.re.length,
    height: grid.im.length,
    max_iterations: grid.maxIterations,
    is_julia: grid.julia ? 1 : 0,
    julia_re: grid.julia?.re ?? 0,
    julia_im: grid.julia?.im ?? 0,
    radius: grid.radius,
    is_f32: grid.precision === 'f32' ? 1 : 0,
    threads,
  };
}

// koffi unloads a library once it is garbage, even if threads are still running its code.
const loaded = new Map<string, Library>();

export function loadLibrary(build: Build): Library {
  koffi();
  const path = compile(build);
  let library = loaded.get(path);
  try {
    library ??= openLibrary(path);
  } catch {
    library = openLibrary(compile(build, true)); // the cached file may be damaged
  }
  loaded.set(path, library);
  return library;
}

/** One of the .c files of this folder. */
export function ownLibrary(name: string, precision: Precision = 'f64'): Library {
  const folder = packagePath('strategies/c');
  const source = join(folder, `${name}.c`);
  const headers = readdirSync(folder).filter((file) => file.endsWith('.h'));
  const files = [
    source,
    packagePath('include/mandelbench.h'),
    ...headers.map((file) => join(folder, file)),
  ];
  const contents = files.map((file) => readFileSync(file));
  return loadLibrary({
    language: 'C',
    source,
    flags: precision === 'f32' ? ['-DF32'] : [],
    contents,
  });
}

/** A compiler that is missing, or cannot build this file, is the machine's lack and no failure. */
export function whyNotCompiled(name: string, precision?: Precision): string | undefined {
  try {
    return whyNoCompiler() ?? void ownLibrary(name, precision);
  } catch (error) {
    return messageOf(error).split('\n', 2).join(' ');
  }
}

export function instructionsOf(library: Library): string {
  return library.func('const char *instructions(void)')() as string;
}

export function computeWith(library: Library, threads: number): Compute {
  const call = library.func('void mandelbench_compute(const mandelbench_grid *, uint32_t *)');
  return (grid, counts) => void call(gridForC(grid, threads), counts);
}

/** Joins kernels that are compiled for one precision each. The expected one is opened at once. */
export function byPrecision(options: Options, open: (precision: Precision) => Kernel): Kernel {
  const expected = options.precision ?? 'f64';
  const first = open(expected);
  const kernels = { [expected]: first };
  return {
    label: first.label,
    compute: (grid, counts) =>
      (kernels[grid.precision] ??= open(grid.precision)).compute(grid, counts),
    async close() {
      for (const kernel of Object.values(kernels)) await kernel.close?.();
    },
  };
}
