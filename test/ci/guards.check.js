// Work outside the clock, work carried over, and clocks that cannot be true.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { needs, needsPython } from '../support/commands.js';
import { fault, inCAfter, timeOne } from '../support/faults.js';
import { script, thenDoing } from '../support/kernels.js';

const [cc, python] = [needs('cc'), needsPython()];

// The work sleeps for 30 ms, so a clock that covers it cannot read less, on any machine.
const SLOWLY =
  'import escape, time\ndef slowly(g):\n    time.sleep(0.03)\n    return escape.of(g)\n';
const LAZY = {
  'lazy.py': [python, SLOWLY + fault('lazy.py').replace('escape.of(self', 'slowly(self')],
  'generator.py': [python, `${SLOWLY}def compute(g, counts):\n    yield from slowly(g)\n`],
  'coroutine.py': [python, `${SLOWLY}async def compute(g, counts):\n    return slowly(g)\n`],
  'by_dask.py': [
    needsPython('dask'),
    `${SLOWLY}import dask, dask.array as da\ndef compute(g, counts):\n    return da.from_delayed(dask.delayed(lambda: slowly(g))(), counts.shape, counts.dtype)\n`,
  ],
  'generator.js': [
    {},
    `function* f(xmin, xmax, ymin, ymax, w, h, limit) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
    for (let p = 0; p < w * h; p++) {
      let x = 0, y = 0, n = 0;
      const a = xmin + (xmax - xmin) * (p % w) / w, b = ymin + (ymax - ymin) * Math.floor(p / w) / h;
      for (; n < limit && x * x + y * y <= 4; n++) [x, y] = [x * x - y * y + a, 2 * x * y + b];
      yield n;
    } }`,
  ],
};

for (const [name, [options, text]] of Object.entries(LAZY)) {
  test(`the time of ${name} includes making its values`, options, async () => {
    const { status, reason, medianMs } = await timeOne(name, text, 20);
    assert.ok(status === 'ok' && medianMs > 29, `${status} ${reason ?? medianMs}`);
  });
}

const LATE = /writes counts after it has returned/;
const CARRIED = /reuses counts that the call before left|remembers its answer|had not seen/;
const REFUSED = {
  'unawaited.mjs': [{}, fault('unawaited.mjs'), LATE],
  'timer.mjs': [
    {},
    script('export default (g, c) => void setTimeout(() => fill(g, c), 20);'),
    LATE,
  ],
  'thread.py': [
    python,
    `${SLOWLY}import threading\ndef compute(g, counts):\n    threading.Thread(target=lambda: counts.__setitem__(..., slowly(g))).start()\n`,
    LATE,
  ],
  'skips-filled.mjs': [{}, fault('skips-filled.mjs'), /reuses counts that the call before left/],
  'skips-filled.c': [cc, inCAfter('if (counts[0] <= grid->max_iterations) return;'), CARRIED],
  'kept.py': [
    python,
    `${SLOWLY}kept = {}\ndef compute(g, counts):\n    key = g.re.tobytes()\n    if key not in kept: kept[key] = slowly(g)\n    return kept[key]\n`,
    CARRIED,
  ],
  'on-disk.py': [
    python,
    `${SLOWLY}import numpy as np, os, zlib\ndef compute(g, counts):\n    file = f"{__file__}.{zlib.crc32(g.re.tobytes())}.npy"\n    if not os.path.exists(file): np.save(file, slowly(g))\n    return np.load(file)\n`,
    CARRIED,
  ],
  'program.c': [cc, fault('seconds.c'), /own clock cannot be true.*seems to report seconds/],
  'program-micro.c': [
    cc,
    fault('seconds.c').replace('now() - start', '1e6 * (now() - start)'),
    /seems to report microseconds/,
  ],
  'seconds.mjs': [
    {},
    script(
      'export default (g, c) => { const t = performance.now(); fill(g, c); return { computeMs: (performance.now() - t) / 1000 }; };',
    ),
    /seems to report seconds/,
  ],
};

for (const [name, [options, text, reason]] of Object.entries(REFUSED)) {
  test(`${name} gets no time, and its cause is named`, options, async () => {
    const c = await timeOne(name, text, /program|seconds/.test(name) ? 200 : 60);
    assert.match(c.reason ?? `${c.medianMs} ms`, reason);
    assert.ok(['wrong', 'failed'].includes(c.status) && !('speedup' in c));
  });
}

test('a kernel may keep a table that does not depend on the answer', async () => {
  const c = await timeOne(
    'table.mjs',
    thenDoing('table ??= Array.from({ length: 1e6 }, (_, k) => Math.sqrt(k));', 'let table;'),
  );
  assert.equal(c.status, 'ok');
});
