// Honest mistakes that would give a wrong number which looks right.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bench, verify } from '#dist/index';
import { wordedWarnings } from '#dist/reports/words/warnings';
import { packagePath } from '#dist/system/paths';
import {
  BRIEF,
  fixture,
  folderWith,
  json,
  needs,
  needsPython,
  without,
} from '../support/commands.js';
import { script, thenDoing } from '../support/kernels.js';

const fault = (name) => readFileSync(fixture(`faults/${name}`), 'utf8');
const SIBLINGS = { 'escape.py': fault('escape.py'), 'plain.mjs': fault('plain.mjs') };
const [cc, python] = [needs('cc'), needsPython()];
const onLinux = (options) =>
  process.platform === 'linux' ? options : { skip: 'only Linux shows this' };

async function timeOne(name, text, sizes = 60) {
  const folder = folderWith({ ...SIBLINGS, [name]: text });
  if (name.startsWith('program'))
    execFileSync('cc', ['-O2', '-w', name, '-o', 'program'], { cwd: folder });
  const file = join(folder, name.startsWith('program') ? 'program' : name);
  return (await bench({ strategies: [file], sizes, rounds: 2, budget: 0.01 })).cases[0];
}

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

const OPENMP = packagePath('examples/openmp.c');
const inCAfter = (line) =>
  readFileSync(OPENMP, 'utf8').replace(
    /(void mandelbench_compute\(.*\{)/,
    `int works(void);\n$1\n${line}`,
  );
const LATE = /writes counts after it has returned/;
const CARRIED = /lives on the output of the call before|remembers its answer|had not seen/;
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
  'skips-filled.mjs': [{}, fault('skips-filled.mjs'), /lives on the output of the call before/],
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

for (const [how, cflags] of [
  ['-L and -l', '-L. -lextra'],
  ['-Wl', '-Wl,libextra.a'],
  ['a response file', '@flags'],
]) {
  test(
    `a library that is named by ${how} and rebuilt is not taken from the cache`,
    needs('cc', 'ar'),
    async () => {
      const cwd = folderWith({ 'k.c': inCAfter('if (!works()) return;'), flags: '-L. -l extra' });
      for (const [works, status] of [
        [1, 'ok'],
        [0, 'wrong'],
      ]) {
        writeFileSync(join(cwd, 'extra.c'), `int works(void) { return ${works}; }`);
        execFileSync('sh', ['-c', 'cc -fPIC -c extra.c && ar rcs libextra.a extra.o'], { cwd });
        const { cases } = await json(['verify', 'k.c', '--size', '9', '--cflags', cflags], {
          cwd,
          code: 1 - works,
        });
        assert.equal(cases[0].status, status);
      }
    },
  );
}

test(
  "neither Numba's cache nor a .pyc hides an edit to a sibling",
  needsPython('numba'),
  async () => {
    const text =
      'import escape, numba\nfrom extra import N\n@numba.njit(cache=True)\ndef more(): return N\ndef compute(g, counts):\n    return escape.of(g) + more()\n';
    const folder = folderWith({ ...SIBLINGS, 'k.py': text });
    for (const [n, status] of [
      [0, 'ok'],
      [1, 'wrong'],
    ]) {
      writeFileSync(join(folder, 'extra.py'), `N = ${n}`);
      utimesSync(join(folder, 'extra.py'), 1e9, 1e9);
      if (n === 0) execFileSync('python3', ['-m', 'compileall', '-q', folder]);
      assert.equal(
        (await verify({ strategies: [join(folder, 'k.py')], sizes: 9 }))[0].status,
        status,
      );
    }
  },
);

for (const name of ['colorsys', 'json', 'calls']) {
  test(`a sibling called ${name}.py wins, as under "python FILE"`, python, async () => {
    const folder = folderWith({
      [`${name}.py`]: fault('escape.py'),
      'k.py': `import ${name}\ndef compute(g, counts): return ${name}.of(g)\n`,
    });
    const [c] = await verify({ strategies: [join(folder, 'k.py')], sizes: 9 });
    assert.equal(c.status, 'ok', c.reason);
  });
}

test(
  'a row that was denied its threads says so, with the variable',
  onLinux(needs('gcc')),
  async () => {
    const command = [
      'bench',
      OPENMP,
      '--cflags',
      '-fopenmp',
      '--threads',
      '2',
      '--size',
      '300',
      ...BRIEF,
    ];
    const results = await json(command, { env: { OMP_THREAD_LIMIT: '1', NUMBA_DISABLE_JIT: '1' } });
    const [{ threads, threadsUsed, variables }] = results.cases;
    assert.deepEqual([threads, threadsUsed, variables], [2, 1, { OMP_THREAD_LIMIT: '1' }]);
    assert.match(wordedWarnings(results).join(), /1 of 2\. It ran with OMP_THREAD_LIMIT=1/);
  },
);

test('a Numba row shows that its compiler was turned off', needsPython('numba'), async () => {
  const { cases } = await json(
    ['verify', packagePath('examples/python/numba_jit.py'), '--size', '9'],
    { env: { NUMBA_DISABLE_JIT: '1' } },
  );
  assert.deepEqual(cases[0].variables, { NUMBA_DISABLE_JIT: '1' });
});

test('each row names the compiler that built it', onLinux(needs('clang', 'g++')), async () => {
  const { cases } = await json(
    ['verify', OPENMP, packagePath('examples/template.cpp'), '--size', '9'],
    { env: { CC: 'clang', CXX: 'g++' } },
  );
  assert.deepEqual(
    cases.map(({ label }) => label.split(' ')[0]),
    ['clang', 'g++'],
  );
});

// Each child burns 60 ms of CPU time by its own clock, and holds 150 MB.
const BURN = JSON.stringify(
  'import time; kept = b"x" * 150_000_000\nwhile time.process_time() < 0.06: pass\ntime.sleep(0.05)',
);
const CHILDREN = {
  'pool.py': fault('pool.py').replace('def band(a): return', `def band(a): exec(${BURN}); return`),
  'child.py': `import escape, subprocess, sys\ndef compute(g, counts):\n    subprocess.run([sys.executable, '-c', ${BURN}])\n    return escape.of(g)\n`,
  'child.mjs': thenDoing(
    `execFileSync('python3', ['-c', ${BURN}]);`,
    "import { execFileSync } from 'node:child_process';",
  ),
};

for (const [name, text] of Object.entries(CHILDREN)) {
  test(
    `the children of ${name} count, though they end within the call`,
    onLinux(python),
    async () => {
      const { cpuMs, peakBytes, harnessBytes } = await timeOne(name, text, 20);
      assert.ok(cpuMs > 40 && peakBytes - harnessBytes > 1.4e8, `${cpuMs} ms, ${peakBytes} bytes`);
    },
  );
}

test('counts that wrap in uint8 or uint16 are named', async () => {
  for (const [bits, iterations] of [
    [8, 300],
    [16, 70_000],
  ]) {
    const file = join(
      folderWith({ 'k.mjs': thenDoing(`counts.set(Uint${bits}Array.from(counts));`) }),
      'k.mjs',
    );
    assert.match(
      (await verify({ strategies: [file], sizes: 12, iterations }))[0].reason,
      new RegExp(`wrap around.*uint${bits}`),
    );
  }
});

test('when koffi does not load, that is the reason given', cc, async () => {
  const { cases } = await json(['verify', 'fastest', 'native', OPENMP, '--size', '9'], {
    env: without('koffi'),
  });
  assert.deepEqual(
    cases.map((c) => c.status),
    ['ok', 'skipped', 'skipped'],
  );
  for (const c of cases)
    assert.match(
      c.reason ?? c.label,
      /koffi, which calls C from Node, does not load: Cannot find module 'no-such-binding'$/,
    );
});
