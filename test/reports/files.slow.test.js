// The files of a report, and those of the user's beside them.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import sharp from 'sharp';
import { writeReports } from '#dist/index';
import { toLatex } from '#dist/reports/formats/latex';
import { sectionsOf } from '#dist/reports/sections';
import { fixture, folderWith, json, needs } from '../support/commands.js';
import { everything, HOSTILE, resultsOf, timed, untimed } from '../support/results.js';

const tablesOf = (...cases) => sectionsOf([resultsOf(cases)])[0].tables;

const folder = folderWith();
await writeReports(everything(), folder);
const read = (name) => readFileSync(join(folder, name), 'utf8');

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
  for (const name of readdirSync(folder, { recursive: true }))
    assert.match(name, /^[a-z\d/\\.-]+$/);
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
      /k is right/,
      /Table 1: .*\(continued\)/,
      /tile=70/,
      /Figure \d: Time against tile: the best is 1/,
      /z_1 = \{a\}<b # 100%/,
    ])
      assert.match(text, wanted);
    // Under the two lines of its heading there is one picture, which is the scene's.
    assert.equal(inFolder('pdfimages', '-list', 'report.pdf').trim().split('\n').length, 3);
  },
);

test("a report.tex of the user's own is kept", async () => {
  const results = resultsOf([timed('a', 1)]);
  const own = folderWith({ 'report.tex': 'my essay', 'results.json': JSON.stringify(results) });
  await json(['report', own]);
  assert.equal(readFileSync(join(own, 'report.tex'), 'utf8'), 'my essay');
  assert.ok(existsSync(join(own, 'mandelbench-report.tex')));
});
