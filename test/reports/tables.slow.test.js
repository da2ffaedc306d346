import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import sharp from 'sharp';
import { writeReports } from '#dist/index';
import { rangeOf } from '#dist/reports/charts/draw/axes';
import { spaceOut } from '#dist/reports/charts/draw/lines';
import { toCsv } from '#dist/reports/formats/csv';
import { toLatex } from '#dist/reports/formats/latex';
import { toMarkdown } from '#dist/reports/formats/markdown';
import { toTerminal } from '#dist/reports/formats/terminal';
import { sectionsOf } from '#dist/reports/sections';
import { fixture, folderWith, json, needs } from '../support/commands.js';
import { everything, HOSTILE, resultsOf, timed, untimed } from '../support/results.js';
import { shown } from '#dist/reports/tables/model';

const tablesOf = (...cases) => sectionsOf([resultsOf(cases)])[0].tables;
const texts = ({ rows }) => rows.map((row) => row.map(({ text }) => text).join('|'));

const folder = folderWith();
await writeReports(everything(), folder);
const read = (name) => readFileSync(join(folder, name), 'utf8');

test('the speed-up table has each figure, marks a ratio across precisions, and gives a wrong case none', () => {
  const gpu = timed('gpu', 100, {
    ranPrecision: 'f32',
    differingPixels: 264,
    label: 'llvmpipe, in software',
  });
  const [table] = tablesOf(
    timed('naive', 200),
    timed('split', 50, { coreLimit: 1e10 }),
    gpu,
    untimed('mine', 'wrong'),
  );
  assert.deepEqual(texts(table), [
    'naive|3|200.0 ms|±1.0%|0%|1×||5.00||exact',
    'split|1|50.0 ms|±1.0%|75.0%|4.00× (3.94–4.06)|4.00×|20.00|5.0%|exact',
    'gpu, f32|2|100.0 ms|±1.0%|50.0%|2.000× (1.971–2.029)†||10.00||264 off',
    'mine|||||||||wrong',
  ]);
  assert.match(toTerminal(table), /\nstrategy +rank +time +speed-up +check\n/);
  for (const spell of [toTerminal, toMarkdown, toLatex, toCsv])
    assert.match(spell(table), /llvmpipe, in software/);
});

test("the speed-up table is at the scene's own size if that ran, and else at the largest", () => {
  const titleAt = (...sizes) =>
    tablesOf(...sizes.map((size) => timed('a', size, { size })))[0].title;
  assert.match(titleAt(500, 1000, 2000), /1000×1000/);
  assert.match(titleAt(500, 700), /700×700/);
});

test('the threads table gives speed-up, efficiency and the serial fraction', () => {
  const table = tablesOf(timed('w', 100), timed('w', 60, { threads: 2 })).find(
    ({ id }) => id === 'threads',
  );
  assert.equal(texts(shown(table))[1], 'w|2|60.0 ms|1.667× (1.643–1.691)|83.3%');
  assert.match(table.notes.join(), /serial fraction.* is 20% for w\./);
});

test('every table fits 100 columns, and is plain when piped', () => {
  const results = everything();
  results.cases[0].label = '\x1b[2J';
  for (const table of sectionsOf([results])[0].tables) {
    for (const line of toTerminal(table).split('\n'))
      assert.ok(line.length <= 100 && !line.includes('\x1b'), line);
  }
});

test('every chart is written as PNG, SVG, PDF and a LaTeX figure, under a name that no user steers', async () => {
  const charts = [
    'balance',
    'iterations',
    'iterations-2',
    'ladder',
    'memory',
    'precision',
    'scaling',
    'scaling-2',
    'speedup',
    'threads',
    'throughput',
    'throughput-2',
  ];
  assert.deepEqual(
    readdirSync(join(folder, 'charts')).sort(),
    charts.flatMap((id) => ['png', 'svg', 'pdf', 'tex'].map((end) => `${id}.${end}`)).sort(),
  );
  for (const name of readdirSync(folder, { recursive: true })) assert.match(name, /^[a-z\d/.-]+$/);
  for (const name of ['speedup.png', 'scaling.svg'])
    assert.ok((await sharp(join(folder, 'charts', name)).stats()).entropy > 0.5, name);
  assert.equal((await sharp(join(folder, 'charts/speedup.png')).metadata()).width, 2280);
});

test('every file that a release wrote is still written', () => {
  const { files } = JSON.parse(readFileSync(fixture('released.json'), 'utf8'));
  assert.deepEqual(
    files.filter((name) => !existsSync(join(folder, name))),
    [],
  );
});

test('a case without a time is absent from the charts by name, and is never a zero', () => {
  const [speedup, , scaling] = sectionsOf([everything()])[0].charts;
  assert.deepEqual(
    speedup.rows.slice(-2).map(({ values, text }) => [values, text]),
    [
      [[], 'wrong'],
      [[], 'timed out'],
    ],
  );
  assert.equal(scaling.lines.find(({ strategy }) => strategy === 'slow').points[1].y, null);
  assert.match(scaling.notes.join(), /Absent: =wrong \(wrong at .*slow \(timed out at 1000×1000\)/);
});

test('labels at line ends never overlap, and log ticks are round', () => {
  assert.deepEqual(
    spaceOut([0, 50, 50, 50, 100], [10, 10, 10, 10, 10], 0, 100),
    [5, 40, 50, 60, 95],
  );
  assert.deepEqual(rangeOf({ scale: 'log' }, [0.9, 60], 8).ticks, [1, 2, 5, 10, 20, 50]);
  assert.deepEqual(rangeOf({ scale: 'log' }, [0.03, 4000], 8).ticks, [0.1, 1, 10, 100, 1000]);
});

test('a hostile name stays text in Markdown, SVG, HTML and CSV', () => {
  assert.ok(read('report.md').includes('&lt;/script&gt;&lt;b&gt;&amp;\\_%\\$\\#\\|=1+1,"é'));
  for (const name of ['report.html', 'charts/speedup.svg'])
    assert.ok(!read(name).includes('</script><b>'), name);
  const rows = read('cases.csv').trimEnd().split('\n');
  assert.equal(rows.length, 1 + everything().cases.length);
  assert.ok(
    rows[8].startsWith(`"${HOSTILE.replace('"', '""')}",`) && rows[9].startsWith("'=wrong,"),
  );
  assert.match(rows[2], /,ok,0,1\.5625,1\.54688,1\.57813,4,/);
  for (const name of ['report.md', 'cases.csv', 'tables.tex'])
    assert.doesNotMatch(read(name), /NaN|Infinity|undefined/);
});

test(
  'the LaTeX compiles, and shows the hostile name as it is',
  needs('pdflatex', 'pdftotext'),
  () => {
    const odd = tablesOf(timed('[x]\\~^{}--日本', 1), untimed('*y', 'failed'))[0];
    writeFileSync(
      join(folder, 'tables.tex'),
      read('tables.tex').replace('\\end{document}', () => `${toLatex(odd)}\\end{document}`),
    );
    execFileSync('pdflatex', ['-interaction=nonstopmode', '-halt-on-error', 'tables.tex'], {
      cwd: folder,
    });
    assert.doesNotMatch(read('tables.log'), /Overfull|Missing character/);
    // LaTeX draws an underscore as a rule, which is not text.
    assert.match(
      execFileSync('pdftotext', ['tables.pdf', '-'], { cwd: folder, encoding: 'utf8' }).normalize(),
      /<\/script><b>&.%\$#\|=1\+1,"é/,
    );
  },
);

test("writing again removes an earlier run's charts, and no file of the user's", async () => {
  const own = folderWith({ 'charts/mine.png': 'mine' });
  await writeReports(resultsOf([timed('a', 2), timed('a', 1, { threads: 2 })]), own);
  assert.ok(readdirSync(join(own, 'charts')).includes('threads.png'));
  await writeReports(resultsOf([timed('a', 1)]), own);
  assert.deepEqual(
    readdirSync(join(own, 'charts')).filter((name) => name.endsWith('.png')),
    ['memory.png', 'mine.png', 'speedup.png'],
  );
});

test('a run with no case, or none with a time, still has its reports', async () => {
  for (const cases of [[], [untimed('a', 'failed')]])
    assert.ok((await writeReports(resultsOf(cases), folderWith())).length >= 4);
});

test('runs side by side match a strategy across different numbers of cores', () => {
  const runs = [
    [100, 2],
    [25, 8],
  ].map(([ms, threads]) => resultsOf([timed('w', ms, { threads })]));
  const [{ tables, charts }] = sectionsOf(runs);
  assert.deepEqual(texts(tables[0]), ['w|100.0 ms|25.00 ms|4.00× (3.94–4.06)']);
  assert.equal(tables[0].rows[0][0].remark, 'run 1: 2 threads; run 2: 8 threads');
  assert.equal(charts[0].rows.length, 2);
});

test("reports never replace a user's files, or those of another run", async () => {
  const results = resultsOf([timed('a', 1)]);
  const folders = [
    [{ 'report.md': 'my essay' }, /report\.md that no run wrote/],
    [{ 'charts/scaling.png': 'mine' }, /charts\/scaling\.png that no run wrote/],
    [{ 'results.json': JSON.stringify({ ...results, seed: 2 }) }, /holds another run/],
  ];
  for (const [files, message] of folders)
    await assert.rejects(writeReports(results, folderWith(files)), message);
});

test(
  'report.tex compiles as it is, with a long table over several pages and figures as vectors',
  needs('pdflatex', 'pdftotext', 'pdfimages'),
  async () => {
    const many = Array.from({ length: 70 }, (_, k) =>
      timed('k', 10 + k, {
        params: { tile: k + 1 },
        conventions: ['a long phrase '.repeat(k === 0 ? 20 : 0)],
      }),
    );
    const profiles = [
      {
        title: 'Profile of k',
        lines: [{ line: 3, text: '    z_1 = {a}<b # 100%', hits: 12, ms: 1, share: 1 }],
        notes: [],
      },
    ];
    const own = folderWith();
    await writeReports(
      resultsOf(many, {
        title: HOSTILE,
        profiles,
        columns: ['rank', 'time', 'spread', 'less', 'speedup', 'rate', 'check'],
      }),
      own,
    );
    const inFolder = (...words) =>
      execFileSync(words[0], words.slice(1), { cwd: own, encoding: 'utf8' });
    assert.doesNotMatch(
      inFolder('pdflatex', '-interaction=nonstopmode', '-halt-on-error', 'report.tex'),
      /Overfull|too large|Missing character/,
    );
    const text = inFolder('pdftotext', '-layout', 'report.pdf', '-');
    for (const wanted of [
      /Findings/,
      /Table 1: .*\(continued\)/,
      /tile=70/,
      /Figure \d: Time against tile: the best is 1/,
      /z_1 = \{a\}<b # 100%/,
    ])
      assert.match(text, wanted);
    assert.equal(inFolder('pdfimages', '-list', 'report.pdf').trim().split('\n').length, 2);
  },
);

test("a report.tex of the user's own is kept", async () => {
  const results = resultsOf([timed('a', 1)]);
  const own = folderWith({ 'report.tex': 'my essay', 'results.json': JSON.stringify(results) });
  await json(['report', own]);
  assert.equal(readFileSync(join(own, 'report.tex'), 'utf8'), 'my essay');
  assert.ok(existsSync(join(own, 'mandelbench-report.tex')));
});
