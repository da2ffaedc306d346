// What a Python process is to run. job.py reads it.
import { readFileSync } from 'node:fs';
import { cachedFile, cachePath } from '../../../system/cache.js';
import type { Tools } from '../../index.js';
import type { UserFile } from '../loader.js';
import { editedText, filesOf, limitToSet, readSource } from '../text.js';
import { cythonLoop, describeCall, literal } from './driver.js';
import { isNotebook } from '../notebook.js';
import { workplaceFor } from '../scratch.js';
import { importsIn } from './imports.js';

const isCython = (file: string): boolean => /\.pyx$/i.test(file);

/** The variables that tell serve.py what to run. */
export function jobFor(source: UserFile, tools: Tools): NodeJS.ProcessEnv {
  const [{ file, call }, { params = {} }] = [source, tools];
  const [limit, value] = limitToSet(source, params) ?? [];
  const presets = limit ? `${limit} = ${literal(value!)}` : '';
  let text =
    editedText(source, params, literal) ?? (isNotebook(file) ? readSource(file) : undefined);
  if (call && isCython(file)) text += cythonLoop(call, params);
  // Numba's own cache looks at one file's date, and would miss a change to a sibling or a --param.
  const variables = Object.entries(process.env).filter(([name]) =>
    /^(CC|CFLAGS|LDFLAGS|NUMBA_.*)$/.test(name),
  );
  const cache = cachePath([
    file,
    text ?? '',
    presets,
    JSON.stringify(variables),
    ...filesOf(file, importsIn).map((one) => readFileSync(one)),
  ]);
  const startMethod = /^[^#\n]*\bset_start_method\(\s*(?:method\s*=\s*)?['"](\w+)/m.exec(
    readSource(file),
  )?.[1];
  const job = { file, text, presets, startMethod, cache, call: call && describeCall(call, params) };
  const place = call && workplaceFor(filesOf(file, importsIn), tools);
  return {
    MANDELBENCH_JOB: cachedFile('job.json', JSON.stringify(job)),
    NUMBA_CACHE_DIR: cache,
    ...(place && {
      MANDELBENCH_SCRATCH: place.top,
      MANDELBENCH_WORKPLACE: place.here,
      TMPDIR: place.top,
    }),
  };
}
