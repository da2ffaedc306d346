// report.html: one file with its script, style, data and pictures inside.
import { readFileSync } from 'node:fs';
import type { Results, StrategyRecord } from '../../harness/results/schema.js';
import { Markup, markup, prose, toHtml } from '../formats/html.js';
import { DIFFERENCES_KEY, differencesPng, scenePng } from '../pictures/small.js';
import type { Section } from '../sections.js';
import { examplesTable } from '../tables/checks.js';
import { methodOf } from '../words/method.js';
import { machineFacts, whatRan } from '../words/names.js';
import { distinctFaults, faultHeading } from '../words/warnings.js';
import { answerHtml, findingsHtml, items, paragraphs, tablesHtml } from './parts.js';
import { STYLE } from './style.js';
import { hash } from 'node:crypto';
import type { Prose } from '../document/blocks.js';
import { notesOf } from '../document/notes.js';
import { captionOf } from '../document/outline.js';
import { asShown } from '../view.js';
import { checksOf } from '../words/correctness.js';

const POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

function pictureHtml(png: Buffer, description: string): Markup {
  return markup`<figure class="picture"><img src="data:image/png;base64,${png.toString('base64')}" alt="${description}"><figcaption>${description}</figcaption></figure>`;
}

function faultsHtml({ cases }: Results, section: number): Promise<Markup[]> {
  return Promise.all(
    distinctFaults(cases).map(async (c, k) => {
      const diagnosis = c.status === 'wrong' ? c.diagnosis : undefined;
      const examples =
        diagnosis && toHtml({ ...examplesTable(diagnosis, c), id: `differences-${section}-${k}` });
      const picture =
        diagnosis &&
        pictureHtml(
          await differencesPng(diagnosis),
          `${diagnosis.pictures ? 'Its picture, the right one, and where they differ. ' : ''}${DIFFERENCES_KEY}`,
        );
      return markup`<div class="beside fault"><div><h3>${faultHeading(c)}</h3><p class="reason">${c.reason}</p>${examples}</div>${picture}</div>`;
    }),
  );
}

function strategyHtml({ name, description, buildsOn, sources }: StrategyRecord): Markup {
  return markup`<details><summary><strong>${name}</strong> ${description}${buildsOn && ` Builds on ${buildsOn}.`}</summary>
${sources.map(({ file, text }) => markup`<h4>${file}</h4><pre tabindex="0"><code>${text}</code></pre>`)}</details>`;
}

function noteHtml(block: Prose): Markup {
  if (block.kind === 'list')
    return block.isNumbered
      ? markup`<ol>${items(block.items)}</ol>`
      : markup`<ul>${items(block.items)}</ul>`;
  if (block.kind === 'heading')
    return markup`<h${block.level}>${prose(block.text)}</h${block.level}>`;
  return block.kind === 'code'
    ? markup`<pre tabindex="0"><code>${block.text}</code></pre>`
    : paragraphs([block.text]);
}

async function runHtml(results: Results, section: number): Promise<Markup> {
  const faults = await faultsHtml(results, section);
  return markup`<h2 id="correctness-${section}">Correctness</h2>${paragraphs(checksOf(asShown(results)))}${faults}
<h2>Strategies</h2>${results.strategies.map(strategyHtml)}
<h2>Machine and method</h2>
<dl>${machineFacts(results.environment).map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>
${methodOf(results).map((text) => markup`<p>${text}</p>`)}
<p>To repeat the run:</p><pre class="command"><code>${results.command}</code></pre>`;
}

async function sectionHtml(section: Section, k: number): Promise<Markup> {
  const { title, results } = section;
  const pictures = await Promise.all(
    (results?.scenes ?? []).map(async (scene) =>
      pictureHtml(await scenePng(scene), captionOf(scene)),
    ),
  );
  return markup`<section>
${title && markup`<h1>${title}</h1>`}
${results && markup`<p class="note">${[results.author, whatRan(results.cases, results), results.startedAt.slice(0, 10)].filter(Boolean).join(' · ')}</p>`}
<p class="verdict">${prose(section.verdict)} <a href="#correctness-${results ? k : 1}">Details</a></p>
<div class="answer">${answerHtml(section)}</div>
<div class="main-chart"></div>
<div class="controls"></div>
<div class="notes">${notesOf(results?.notes, 2).map(noteHtml)}</div>
<div class="beside"><div class="findings">${findingsHtml(section)}</div>${pictures.length > 0 && markup`<div>${pictures}</div>`}</div>
<div class="charts"></div>
<h2>Tables</h2>
<div class="tables">${tablesHtml(section)}</div>
${results && (await runHtml(results, k))}
</section>`;
}

/** What the page's script needs of a run. Of a source it needs only to know whether another run's is the same. */
function dataOf(results: Results): Results {
  return {
    ...results,
    notes: undefined,
    strategies: results.strategies.map((strategy) => ({
      ...strategy,
      sources: strategy.sources.map(({ file, text }) => ({ file, text: hash('sha1', text) })),
    })),
    scenes: results.scenes.map((scene) => ({
      ...scene,
      picture: { ...scene.picture, counts: '' },
    })),
    cases: results.cases.map((c) => (c.status === 'wrong' ? { ...c, diagnosis: undefined } : c)),
  };
}

export async function pageOf(title: string, sections: readonly Section[]): Promise<string> {
  const runs = sections.flatMap(({ results }) => results ?? []);
  const data = JSON.stringify(runs.map(dataOf)).replaceAll('<', '\\u003c');
  const script = readFileSync(new URL('bundle.js', import.meta.url), 'utf8');
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<meta name="generator" content="mandelbench">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<main>
<h1>${title}</h1>
<noscript><p class="note">The charts need JavaScript. The tables hold the same figures.</p></noscript>
${await Promise.all(sections.map(sectionHtml))}
</main>
<script type="application/json" id="runs">${new Markup(data)}</script>
<script>${new Markup(script)}</script>
</body>
</html>
`.source;
}
