// What the reports of a user's own kernels say, and what they say only once.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { colourOf, LIGHT, markerOf } from '#dist/reports/charts/draw/looks';
import { needsPanels } from '#dist/reports/charts/draw/panels';
import { runsText } from '#dist/reports/console/run';
import { toArticle } from '#dist/reports/document/article';
import { toMarkdownReport } from '#dist/reports/document/markdown';
import { toCsv } from '#dist/reports/formats/csv';
import { wrap } from '#dist/reports/formats/plain';
import { sectionsOf } from '#dist/reports/sections';
import { quoted } from '#dist/reports/words/marks';
import { resultsOf, timed, untimed } from '../support/results.js';

const WIDE = { width: 300, styled: false };
const NAMES = [...'abcdefgh'].map((letter) => `mandelbrot_${letter}${letter}`);
const python = { label: 'Python 3.12.1, NumPy 2.0.0', versions: { Python: '3.12.1' } };

function own(cases, fields) {
  const results = resultsOf(cases, fields);
  return { ...results, strategies: results.strategies.map((one) => ({ ...one, builtIn: false })) };
}

const eight = (fields) =>
  own(
    [500, 1000].flatMap((size) =>
      NAMES.map((name, k) =>
        timed(name, (size / 10) * (1 + ((k + 4) % 8)), {
          size,
          ...python,
          conventions: k < 2 ? ['0 marks the interior'] : [],
        }),
      ),
    ),
    fields,
  );

test('a report opens with whether it is right, and gives a failure once', () => {
  const text = runsText(
    [own([timed('good', 5), untimed('bad', 'failed'), untimed('odd', 'skipped')])],
    'out',
    WIDE,
  );
  assert.match(
    text,
    /^1 of 3 strategies is right\. "bad" failed\. "odd" was skipped\..*\nOn .*"good" takes 5\.00 ms/,
  );
  for (const name of ['bad', 'odd']) assert.equal(text.split(`the reason of ${name}`).length, 2);
});

test('what rows share stands once below the table, and the CSV keeps it in each row', () => {
  const [table] = runsText([eight()], 'out', WIDE).split('\n\n').slice(1);
  for (const shared of ['Python 3.12.1', '0 marks the interior'])
    assert.equal(table.split(shared).length, 2);
  assert.match(table, /^aa \[a\] .*\nbb \[a\] .*\ncc {2}[^]*All names begin with "mandelbrot_"/m);
  assert.match(toCsv(sectionsOf([eight()])[0].tables[0]), /mandelbrot_aa \(Python 3\.12\.1/);
});

test('eight kernels share one panel, and each keeps a colour and a marker of its own', () => {
  const looks = (results, id) => {
    const chart = sectionsOf([results])[0].charts.find((one) => one.id === id);
    assert.ok(!chart.lines || !needsPanels(chart));
    return Object.fromEntries(
      (chart.lines ?? chart.rows).map(({ strategy, look }) => [
        strategy,
        [colourOf(look, LIGHT), markerOf(look)],
      ]),
    );
  };
  const all = looks(eight(), 'scaling');
  for (const part of [0, 1])
    assert.equal(new Set(Object.values(all).map((look) => look[part])).size, 8);
  assert.deepEqual(looks(eight(), 'speedup'), all);
  assert.deepEqual(looks(eight({ only: NAMES.slice(5, 7) }), 'speedup')[NAMES[6]], all[NAMES[6]]);
  assert.deepEqual(
    wrap('with_numba_parallel', 12, ({ length }) => length),
    ['with_numba_', 'parallel'],
  );
});

test('--only, --order, --metric, --axis and the title shape the main chart', () => {
  const chartOf = (fields) => sectionsOf([eight(fields)])[0].charts[0];
  const only = [NAMES[6], NAMES[4]];
  const story = chartOf({ only, order: 'given', title: 'Mine' });
  assert.deepEqual(
    [story.heading, story.title, story.rows.map(({ strategy }) => strategy)],
    ['Mine', 'Speed-up over mandelbrot_gg', only],
  );
  assert.match(story.rows[1].text, /step\s3\.00×/);
  const first = chartOf({ only, metric: 'first-call', axis: 'log' });
  assert.deepEqual([first.x.scale, first.rows.map(({ values }) => values[0])], ['log', [200, 600]]);
});

test('--only does not hide that another row is wrong', () => {
  const results = own([timed('good', 5), untimed('bad', 'wrong')], { only: ['good'] });
  assert.match(sectionsOf([results])[0].verdict, /Not shown: 1 strategy with a fault/);
});

test("a user's threads get the predictions beside their sweep", () => {
  const predictedSpeedups = { 'rows-block': 1.5, 'rows-cyclic': 2 };
  const [{ tables, charts }] = sectionsOf([
    own([timed('mine', 30), timed('mine', 20, { threads: 2, predictedSpeedups })]),
  ]);
  assert.deepEqual(
    tables.find(({ id }) => id === 'prediction').rows.map(([, predicted]) => predicted.text),
    ['1.50×', '2.00×'],
  );
  assert.equal(
    charts
      .find(({ id }) => id === 'threads')
      .lines.filter(({ label }) => label.startsWith('predicted')).length,
    2,
  );
});

test('notes and source stay text in the article and in Markdown', () => {
  const results = own([timed('mine', 5)], {
    author: 'A & B',
    notes: '# Mine\n\\input{x} <img src=x> **bold**',
  });
  results.strategies[0].sources[0].text = '\\end{document} ``` <b>';
  const [article, markdown] = [toArticle, toMarkdownReport].map((write) =>
    write('T', sectionsOf([results]), true),
  );
  assert.deepEqual(
    [/\\input\{x/.test(article), article.split('\\end{document}').length],
    [false, 2],
  );
  assert.match(
    article,
    /A \\& B[^]*is right[^]*charts\/speedup[^]*\\textbf\{bold\}[^]*scene\.png[^]*The kernels/,
  );
  assert.match(
    markdown,
    /&lt;img src=x&gt; \*\*bold\*\*[^]*\n````\n\\end\{document\} ``` <b>\n````/,
  );
});

test('two runs open with what differs', () => {
  const [before, after] = [10, 5].map((ms) => own([timed('mine', ms)]));
  after.environment.node = '24.0.0';
  assert.match(
    quoted(sectionsOf([before, after])[0].findings[0]),
    /^What differs .*: Node 20\.19\.0 against 24\.0\.0\. .*"mine", which is 2\.00×/,
  );
});
