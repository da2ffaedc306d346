// Python as people install it today, and stand-ins for the systems that are not to be had here.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '#dist/system/paths';
import { fixture, folderWith, json, needs, needsPython, pythonWith } from '../support/commands.js';
import { ESCAPE } from '../support/functions.js';

const cython = { ...needs('cc'), ...needsPython('Cython') };
const TYPED = readFileSync(fixture('kernels/typed.pyx'), 'utf8');
const WITH_PRANGE = `# cython: boundscheck=False, wraparound=False
# distutils: libraries = m
import numpy as np
from cython.parallel import prange

cdef int steps(double a, double b, int limit) nogil:
    cdef double x = 0, y = 0
    cdef int n = 0
    while n < limit and x * x + y * y <= 4:
        x, y, n = x * x - y * y + a, 2 * x * y + b, n + 1
    return n

def picture(double xmin, double xmax, double ymin, double ymax, int width, int height, int max_iter):
    cdef int[:, ::1] out = np.empty((height, width), np.intc)
    cdef double dx = (xmax - xmin) / width, dy = (ymax - ymin) / height
    cdef int i, j
    for j in prange(height, nogil=True):
        for i in range(width):
            out[j, i] = steps(xmin + i * dx, ymin + j * dy, max_iter)
    return out
`;

const check = async (name, files, { flags = ['--size', '40'], env, code } = {}) => {
  const cwd = folderWith(files);
  return (await json(['verify', name, ...flags], { cwd, env: env?.(cwd), code })).cases[0];
};

test('a .pyx file is built without setuptools', cython, async () => {
  const absent = 'raise ModuleNotFoundError(__name__)';
  const files = { 'k.pyx': TYPED, 'none/setuptools.py': absent, 'none/distutils.py': absent };
  const { status, label } = await check('k.pyx', files, {
    env: (cwd) => ({ PYTHONPATH: join(cwd, 'none') }),
  });
  assert.deepEqual([status, /Cython \d/.test(label)], ['ok', true]);
});

test(
  "prange gets libomp under a compiler that refuses -fopenmp, as Apple's does",
  cython,
  async () => {
    // Its -lomp needs the folder that was named, and then stands for the runtime that this system has.
    const cc = `#!/bin/bash
[[ " $* " == *" -fopenmp "* && " $* " != *" -Xpreprocessor -fopenmp "* ]] && { echo "error: unsupported option '-fopenmp'" >&2; exit 1; }
words=(); for word; do case $word in -Xpreprocessor) ;; -lomp) [ -d "$found" ] || exit 1 ;; -L*libomp*) found=\${word#-L} ;; *) words+=("$word") ;; esac; done
exec gcc "\${words[@]}"`;
    const env = (cwd) => ({ CC: join(cwd, 'cc'), HOMEBREW_PREFIX: cwd });
    assert.equal(
      (await check('k.pyx', { 'k.pyx': WITH_PRANGE, cc, 'opt/libomp/lib/libomp.a': '' }, { env }))
        .status,
      'ok',
    );
    assert.match(
      (await check('k.pyx', { 'k.pyx': WITH_PRANGE, cc }, { env, code: 1 })).reason,
      /brew install libomp/,
    );
  },
);

test("prange gets /openmp under Microsoft's compiler", cython, () => {
  const cwd = folderWith({
    'Cython/__init__.py': '',
    'Cython/Build.py': 'cythonize = lambda extension, **_: [extension]',
    'setuptools/command/build_ext.py':
      'class build_ext:\n    def build_extensions(self): open("kernel.pyd", "w").write(str([(e.extra_compile_args, e.extra_link_args) for e in self.extensions]))',
    'setuptools/__init__.py': `from types import SimpleNamespace as Bag
Extension = lambda *_, **__: Bag(extra_compile_args=[], extra_link_args=[])
def setup(ext_modules, cmdclass, **_):
    command = cmdclass["build_ext"]()
    command.compiler, command.extensions = Bag(compiler_type="msvc"), ext_modules
    command.build_extensions()`,
  });
  const script = `import runpy, pathlib; runpy.run_path(${JSON.stringify(packagePath('strategies/loaders/python/start.py'))})
from mandelbench.extensions import with_setuptools
print(with_setuptools(pathlib.Path(), pathlib.Path("k.pyx"), "prange").read_text())`;
  assert.equal(
    execFileSync(pythonWith('Cython'), ['-B', '-c', script], { cwd, encoding: 'utf8' }),
    "[(['/openmp'], [])]\n",
  );
});

test(
  'the examples in plain Python are exact where the product of complex numbers is fused',
  needsPython(),
  async () => {
    const FUSED = `import ctypes, ctypes.util
fma = ctypes.CDLL(ctypes.util.find_library("m")).fma
fma.restype, fma.argtypes = ctypes.c_double, [ctypes.c_double] * 3
class complex(complex):
    def __mul__(a, b): return complex(fma(a.real, b.real, -a.imag * b.imag), fma(a.real, b.imag, a.imag * b.real))
    def __add__(a, b): return complex(a.real + b.real, a.imag + b.imag)
    __radd__ = __add__
`;
    const pure = readFileSync(packagePath('examples/python/pure.py'), 'utf8');
    const documented = /```python\n([^]*?)```/.exec(
      readFileSync(packagePath('docs/your-strategy.md'), 'utf8'),
    )[1];
    const flags = [
      '--center',
      '-0.743643887037151+0.13182590420533i',
      '--extent',
      '1e-9',
      '--iterations',
      '3000',
      '--size',
      '16',
    ];
    const statusOf = async (text, code) =>
      (await check('k.py', { 'k.py': FUSED + text }, { flags, code })).status;
    assert.deepEqual([await statusOf(pure), await statusOf(documented)], ['ok', 'ok']);
    assert.equal(await statusOf(pure.replace(/z = complex\(.*/, 'z = z * z + c'), 1), 'wrong');
  },
);

test('a kernel under @vectorize has its types in a profile', needsPython('numba'), async () => {
  const serial = readFileSync(fixture('functions/ufunc.py'), 'utf8').replace(
    /@vectorize.*/,
    '@vectorize',
  );
  for (const file of [
    fixture('functions/ufunc.py'),
    join(folderWith({ 'k.py': serial }), 'k.py'),
  ]) {
    const { byLine } = await json(['profile', file, '--size', '40', '--budget', '0.1']);
    assert.ok(byLine.lines.some(({ remark }) => /z: complex128/.test(remark)));
  }
});

test(
  'plain Python that imports cython is not labelled as compiled',
  needsPython('Cython'),
  async () => {
    const { status, label } = await check('k.py', {
      'k.py': `import cython\n@cython.locals(n=cython.int)\n${ESCAPE.py}`,
    });
    assert.deepEqual([status, /Cython/.test(label)], ['ok', false]);
  },
);
