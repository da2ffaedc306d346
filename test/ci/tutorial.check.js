// Runs the commands of docs/tutorial.md as they stand there, and profiles in each language.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { mainPictures } from '#dist/harness/results/cases';
import { packagePath } from '#dist/system/paths';
import {
  BRIEF,
  CLI,
  fixture,
  folderWith,
  json,
  needs,
  needsPython,
  readJson,
  startProgram,
} from '../support/commands.js';
import { splitFlags } from '#dist/system/flags';
import { commitAll } from '../support/git.js';

test("the README's first command times all four kernels", needsPython('numba'), async () => {
  const command = /```sh\nnpm run (.*?) -- (\S+)/.exec(
    readFileSync(packagePath('README.md'), 'utf8'),
  );
  const cwd = folderWith({ [command[2]]: readFileSync(packagePath(command[2])) });
  const { code, stderr } = await startProgram(process.execPath, [CLI, ...command.slice(1)], { cwd })
    .ended;
  assert.equal(code, 0, stderr);
  assert.match(stderr, /^At most \d+ s left: round \d+ at /m);
  // How many other sizes fit depends on the machine's speed, and is for `npm run targets` to show.
  const [main] = mainPictures(
    readJson(cwd, 'results', readdirSync(join(cwd, 'results'))[0], 'results.json'),
  );
  assert.deepEqual(
    main.map((c) => `${c.strategy} ${c.status}`),
    ['plain ok', 'with_pool ok', 'with_numpy ok', 'with_numba ok'],
  );
});

test(
  'four commands take a file to a PDF',
  { ...needs('pdflatex'), ...needsPython('numba', 'line_profiler') },
  async () => {
    const commands = /```sh\n([^]*?)\n```/
      .exec(readFileSync(packagePath('docs/tutorial.md'), 'utf8'))[1]
      .split('\n');
    assert.equal(commands.length, 4);
    const cwd = folderWith({
      'examples/four_ways.py': readFileSync(packagePath('examples/four_ways.py')),
    });
    for (const command of commands) {
      const { code, stderr, stdout } = await startProgram(
        'sh',
        ['-c', command.replace(/^npm run (\w+) --/, `node "${CLI}" $1`)],
        { cwd },
      ).ended;
      assert.equal(code, 0, stderr + stdout);
    }
    const text = execFileSync('pdftotext', ['-layout', 'results/lab/report.pdf', '-'], {
      cwd,
      encoding: 'utf8',
    });
    for (const part of [
      /Table 1: Speed-up/,
      /Figure \d: Time against size/,
      /Figure \d: Time against chunksize/,
      /Table \d: Pro.+le of plain/,
      /abs\(z\)/,
    ])
      assert.match(text, part);
    assert.doesNotMatch(readFileSync(join(cwd, 'results/lab/report.log'), 'latin1'), /Overfull/);
  },
);

test('one command gives the chart of five commits', needs('git', 'cc', 'pdflatex'), async () => {
  const [, command] = /^npm run bench -- (.*--against.*)$/m.exec(
    readFileSync(packagePath('docs/tutorial.md'), 'utf8'),
  );
  const cwd = folderWith();
  const subjects = readdirSync(packagePath('examples/story')).map((name) => {
    const text = readFileSync(packagePath(`examples/story/${name}`), 'utf8');
    writeFileSync(join(cwd, 'mandel.c'), text);
    commitAll(cwd, /\w.*/.exec(text)[0]);
    return /\w.*/.exec(text)[0];
  });
  const { cases, strategies } = await json(
    [
      'bench',
      ...splitFlags(command),
      '--size',
      '200',
      '--threshold',
      '1000',
      ...BRIEF,
      '--out',
      'story',
    ],
    { cwd },
  );
  assert.deepEqual(
    strategies.map(({ commit }) => commit.subject),
    subjects,
  );
  assert.deepEqual(
    cases.map(({ status }) => status),
    Array(5).fill('ok'),
  );
  const log = execFileSync('pdflatex', ['-halt-on-error', 'report.tex'], {
    cwd: join(cwd, 'story'),
    encoding: 'latin1',
  });
  assert.doesNotMatch(log, /Overfull/);
});

const linesOf = async (file, ...flags) =>
  (
    await json([
      'profile',
      fixture(`kernels/${file}`),
      '--size',
      '100',
      '--budget',
      '0.3',
      ...flags,
    ])
  ).byLine.lines;

test(
  "a plain loop's inner line is hit once for each step",
  needsPython('line_profiler'),
  async () => {
    const { sumOfCounts } = await json(['explain', '--size', '100']);
    assert.equal(
      (await linesOf('four_ways.py:mandel_point')).find(({ text }) => text.includes('z * z + c'))
        .hits,
      sumOfCounts,
    );
  },
);

test(
  'C gets its time by line, and the words of each compiler',
  needs('gcc', 'clang', 'addr2line'),
  async () => {
    for (const compiler of ['gcc', 'clang']) {
      const lines = await linesOf('with_main.c', '--build', `${compiler} -O3`);
      assert.ok(
        lines
          .filter(({ line }) => line >= 7 && line <= 11)
          .reduce((sum, { share = 0 }) => sum + share, 0) > 0.3,
      );
      assert.ok(lines.some(({ remark }) => /not vectorized/.test(remark)));
    }
  },
);

test(
  'inlined code belongs to the line that called it, and a real call is named',
  needs('gcc', 'clang', 'addr2line'),
  async () => {
    for (const compiler of ['gcc', 'clang']) {
      const lines = await linesOf('intrinsics.c', '--build', `${compiler} -O2`);
      assert.ok(lines.reduce((sum, { share = 0 }) => sum + share, 0) > 0.99);
      assert.ok(lines.every(({ remark = '' }) => !/_mm_/.test(remark)));
    }
    const call = (await linesOf('calls_out.c')).find(({ text }) => text.includes('hypot'));
    assert.match(call.remark, /in its call of hypot\b/);
  },
);

test(
  'a decorated function and an inner one are profiled',
  needsPython('line_profiler'),
  async () => {
    for (const name of ['decorated', 'nested']) {
      const steps = (await linesOf(`wrapped.py:${name}`)).filter(
        ({ text, hits }) => text.includes('z * z + c') && hits > 1e5,
      );
      assert.equal(steps.length, 1, name);
    }
  },
);

test(
  'Numba gets its types, and Cython the lines that call into Python',
  needsPython('numba', 'Cython'),
  async () => {
    assert.match(
      (await linesOf('numba_fill.py')).find(({ line }) => line === 6).remark,
      /z: complex128/,
    );
    const slow = (await linesOf('typed.pyx'))
      .filter(({ remark }) => remark)
      .map(({ line }) => line);
    assert.ok(slow.includes(6) && !slow.includes(15));
  },
);

test('explain writes its charts and its picture', async () => {
  const { files, predicted } = await json([
    'explain',
    '--threads',
    '3',
    '--decomposition',
    'rows-block',
    '--out',
    'why',
  ]);
  assert.equal(predicted[0].speedup.toFixed(3), '1.565');
  for (const name of ['row-work.png', 'predicted.pdf', 'owners.png'])
    assert.ok(files.includes(`why/charts/${name}`), name);
});

test(
  "C is profiled by a compiler that reads its own output, as Apple's does with -g",
  needs('gcc', 'addr2line'),
  async () => {
    const cc =
      '#!/bin/sh\ncase "$*" in *-g*"-o /dev/null"*) echo "dsymutil: error" >&2; exit 1; esac\nexec gcc "$@"';
    const lines = await linesOf('with_main.c', '--build', `${join(folderWith({ cc }), 'cc')} -O3`);
    assert.ok(lines.some(({ remark }) => /vectorized/.test(remark)));
  },
);
