// What differs on Windows and macOS, against stand-ins for what this system lacks.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { groupsFor } from '../../scripts/setup/packages.js';
import { baseFlags } from '#dist/strategies/c/build';
import { shortVersion } from '#dist/strategies/c/compiler';
import { withOpenMpFor } from '#dist/strategies/loaders/c/inputs';
import { interpreters } from '#dist/strategies/loaders/python/interpreters';
import { displaced, writeWhole } from '#dist/system/draft';
import { joinFlags, splitFlags } from '#dist/system/flags';
import { packagePath } from '#dist/system/paths';
import { whyOnlyAStub } from '#dist/system/programs';
import { whyNodeWillNotDo } from '#dist/system/version';
import { folderWith, posix, readJson } from '../support/commands.js';
import { mathLibrary, windowsFlags } from '#dist/strategies/c/windows';
import { commandFor } from '#dist/strategies/loaders/program/index';

function setForTest(t, object, key, value) {
  const before = Object.getOwnPropertyDescriptor(object, key);
  Object.defineProperty(object, key, {
    value,
    configurable: true,
    writable: true,
    enumerable: true,
  });
  t.after(() => (before ? Object.defineProperty(object, key, before) : delete object[key]));
}

test('a Windows path keeps its backslashes, and an escaped space still works elsewhere', () => {
  for (const platform of ['win32', 'linux'])
    assert.deepEqual(
      splitFlags(String.raw`-IC:\my\include "-LC:\Program Files\x" -DA=\"b\"`, 'cflags', platform),
      [String.raw`-IC:\my\include`, String.raw`-LC:\Program Files\x`, '-DA="b"'],
    );
  assert.deepEqual(splitFlags(String.raw`-I\\server\share\ -O2`, 'cflags', 'win32'), [
    '-I\\\\server\\share\\',
    '-O2',
  ]);
  assert.deepEqual(splitFlags(String.raw`-Imy\ folder`, 'cflags', 'linux'), ['-Imy folder']);
  const words = ["it's", String.raw`C:\a b\c`, '-O2', '"'];
  assert.deepEqual(splitFlags(joinFlags(words)), words);
});

test('a build for Windows has no -fPIC', () => {
  assert.deepEqual(
    ['win32', 'linux'].map((platform) => baseFlags({ language: 'C' }, platform).includes('-fPIC')),
    [false, true],
  );
});

test('a file that is held open is tried again, and then written beside it', (t) => {
  const folder = folderWith({ 'cases.csv': 'old' });
  const [file, rename] = [join(folder, 'cases.csv'), fs.renameSync];
  let refusals = 2;
  t.mock.method(fs, 'renameSync', (from, to) => {
    if (to === file && refusals-- > 0) throw Object.assign(new Error('held'), { code: 'EPERM' });
    rename(from, to);
  });
  assert.deepEqual([writeWhole(file, 'first'), fs.readFileSync(file, 'utf8')], [file, 'first']);
  refusals = Infinity;
  const other = writeWhole(file, 'second');
  assert.deepEqual([other, displaced.get(file)], Array(2).fill(join(folder, 'cases.new.csv')));
  assert.deepEqual(
    [file, other].map((one) => fs.readFileSync(one, 'utf8')),
    ['first', 'second'],
  );
});

test("py is looked for, and the Store's stub is passed over", posix, (t) => {
  const folder = folderWith({
    'WindowsApps/python': '#!/bin/sh\nexit 49',
    'Windows/py': '#!/bin/sh\n',
  });
  setForTest(
    t,
    process.env,
    'PATH',
    ['WindowsApps', 'Windows'].map((name) => join(folder, name)).join(delimiter),
  );
  assert.deepEqual(interpreters({}), [join(folder, 'Windows/py')]);
});

test(
  'on Windows, a Python that is an alias is found, and an active environment comes first',
  posix,
  (t) => {
    const names = ['venv/python.exe', 'WindowsApps/python3.exe'];
    const folder = folderWith(Object.fromEntries(names.map((name) => [name, '#!/bin/sh\n'])));
    const stat = fs.statSync;
    t.mock.method(fs, 'statSync', (path) => {
      if (path.includes('WindowsApps'))
        throw Object.assign(new Error('denied'), { code: 'EACCES', syscall: 'stat' });
      return stat(path);
    });
    setForTest(
      t,
      process.env,
      'PATH',
      ['venv', 'WindowsApps'].map((name) => join(folder, name)).join(delimiter),
    );
    setForTest(t, process, 'platform', 'win32');
    assert.deepEqual(
      interpreters({}),
      names.map((name) => join(folder, name)),
    );
  },
);

test('on Windows, a script is started by the interpreter that its first line names', () => {
  const [interpreter, script] = commandFor(packagePath('examples/program.pl'), 'win32');
  assert.match(`${interpreter} ${script}`, /perl(\.exe)? .*program\.pl$/);
});

test(
  "a flag for MinGW's assembler is tried first, and Windows is given no -lm",
  { ...posix, ...(process.arch !== 'x64' && { skip: 'it is for x86-64' }) },
  (t) => {
    const folder = folderWith({
      new: '#!/bin/sh\necho gcc 14',
      old: '#!/bin/sh\necho gcc 8; case "$*" in *unaligned*) exit 1; esac',
      llvm: '#!/bin/sh\necho clang version 19',
    });
    assert.deepEqual(
      ['new', 'old', 'llvm'].map((name) => windowsFlags([join(folder, name)]).join(' ')),
      ['-static -Wa,-muse-unaligned-vector-move', '-static -mno-avx', '-static'],
    );
    assert.deepEqual(mathLibrary(), ['-lm']);
    setForTest(t, process, 'platform', 'win32');
    assert.deepEqual(mathLibrary(), []);
  },
);

test("without Apple's developer tools, its stubs are missing tools, with advice", posix, (t) => {
  setForTest(t, process.env, 'PATH', folderWith({ 'xcode-select': '#!/bin/sh\nexit 2' }));
  setForTest(t, process, 'platform', 'darwin');
  for (const stub of ['/usr/bin/cc', '/usr/bin/python3'])
    assert.match(whyOnlyAStub(stub), /xcode-select --install/);
  assert.equal(whyOnlyAStub('/opt/homebrew/bin/python3'), undefined);
});

test("Apple's clang is given libomp in place of -fopenmp, where that is installed", posix, (t) => {
  const version = 'Apple clang version 16.0.0 (clang-1600.0.26.6)';
  const folder = folderWith({ cc: `#!/bin/sh\necho "${version}"`, 'opt/libomp/include/omp.h': '' });
  setForTest(t, process.env, 'CC', join(folder, 'cc'));
  setForTest(t, process.env, 'HOMEBREW_PREFIX', folder);
  const flags = () =>
    withOpenMpFor({ language: 'C' }, ['-O3', '-fopenmp'])?.join(' ').replaceAll(folder, '');
  assert.equal(
    flags(),
    '-O3 -Xpreprocessor -fopenmp -I/opt/libomp/include -L/opt/libomp/lib -lomp',
  );
  assert.equal(shortVersion(version, 'C'), 'Apple clang 16.0.0');
  process.env.HOMEBREW_PREFIX = folderWith();
  if (process.platform !== 'darwin') assert.equal(flags(), undefined);
});

test('the versions of Node that are refused are those outside "engines"', () => {
  assert.equal(readJson(packagePath('package.json')).engines.node, '^20.19.0 || >=22.2.0');
  const works = (versions) => versions.map((version) => !whyNodeWillNotDo(version));
  assert.deepEqual(works(['18.20.0', '20.18.3', '21.7.3', '22.1.0']), Array(4).fill(false));
  assert.deepEqual(works(['20.19.0', '22.2.0', '23.0.0', '26.0.0']), Array(4).fill(true));
});

test("the GPU's libraries are installed only for a command that may use them", () => {
  const groups = (line) => groupsFor(line.split(' ')[0], line.split(' ').slice(1)).join();
  for (const line of [
    'bench',
    'bench --quick --scene zoom',
    'bench split gpu',
    'render --strategy=gpu',
    'bench a.py --config s.yaml',
    'list',
  ])
    assert.equal(groups(line), 'gpu', line);
  for (const line of [
    'bench --strategies split,fastest',
    'bench mine.py --sizes 9',
    'render',
    'report results/a',
  ])
    assert.equal(groups(line), '', line);
  assert.equal(groups('test'), 'dev,gpu');
});
