// The script of report.html. The page reads well without it; this adds the charts and the controls.
import type { Results } from '../../../harness/results/schema.js';
import { DARK, LIGHT } from '../../charts/draw/looks.js';
import { sectionsOf } from '../../sections.js';
import { answerHtml, findingsHtml, tablesHtml } from '../parts.js';
import { showCharts } from './charts.js';
import { element } from './dom.js';
import { enliven } from './tables.js';
import { shown } from '../../tables/model.js';
import { asShown, baselinesOf } from '../../view.js';
import { remember, state } from './state.js';

const runs = JSON.parse(document.getElementById('runs')!.textContent) as Results[];
const darkness = matchMedia('screen and (prefers-color-scheme: dark)');
const places = [...document.querySelectorAll('section')].map((section) => ({
  find: (name: string) => section.querySelector<HTMLElement>(`.${name}`)!,
}));
let sections = sectionsOf(runs);

function drawCharts(isDark = darkness.matches): void {
  places.forEach(({ find }, k) => {
    const { charts } = sections[k];
    showCharts(find('main-chart'), charts.slice(0, 1), isDark ? DARK : LIGHT);
    showCharts(find('charts'), charts.slice(1), isDark ? DARK : LIGHT);
  });
}

function show(): void {
  sections = sectionsOf(runs);
  places.forEach(({ find }, k) => {
    find('answer').innerHTML = answerHtml(sections[k]).source;
    find('findings').innerHTML = findingsHtml(sections[k]).source;
    find('tables').innerHTML = tablesHtml(sections[k]).source;
    for (const table of sections[k].tables)
      enliven(document.getElementById(`table-${table.id}`)!, shown(table));
  });
  drawCharts();
}

function baselinePicker(results: Results, section: number): HTMLElement[] {
  const rows = baselinesOf(results);
  results.baseline = state.baselines[section] ?? results.baseline;
  const { baseline } = asShown(results);
  // With autocomplete, a browser would put back a choice of its own after Back.
  const select = element(
    'select',
    { autocomplete: 'off' },
    ...rows.map(({ name }) => element('option', {}, name)),
  );
  select.selectedIndex = rows.findIndex(({ key, strategy }) => [key, strategy].includes(baseline));
  select.onchange = () => {
    results.baseline = state.baselines[section] = rows[select.selectedIndex].key;
    remember();
    show();
  };
  return rows.length > 1 ? [element('label', {}, 'Baseline ', select)] : [];
}

places.forEach(({ find }, k) => {
  const { results, charts } = sections[k];
  if (results) find('controls').append(...baselinePicker(results, k));
  if (charts.length > 1) find('charts').before(element('h2', {}, 'Charts'));
});
show();

let width = innerWidth;
addEventListener('resize', () => {
  // A phone also resizes whenever its address bar slides away.
  if (width !== (width = innerWidth)) drawCharts();
});
darkness.addEventListener('change', () => drawCharts());
addEventListener('beforeprint', () => drawCharts(false));
addEventListener('afterprint', () => drawCharts());
