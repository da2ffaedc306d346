// The script of report.html. The page reads well without it; this adds the charts and the controls.
import type { Results } from '../../../harness/results/schema.js';
import { DARK, LIGHT } from '../../charts/draw/looks.js';
import { without } from '../../charts/model.js';
import { sectionsOf } from '../../sections.js';
import { answerHtml, findingsHtml, tablesHtml } from '../parts.js';
import { showCharts } from './charts.js';
import { element } from './dom.js';
import { enliven } from './tables.js';
import { shown } from '../../tables/model.js';

const runs = JSON.parse(document.getElementById('runs')!.textContent) as Results[];
const darkness = matchMedia('screen and (prefers-color-scheme: dark)');
const places = [...document.querySelectorAll('section')].map((section) => ({
  find: (name: string) => section.querySelector<HTMLElement>(`.${name}`)!,
  hidden: new Set<string>(),
}));
let sections = sectionsOf(runs);

function drawCharts(isDark = darkness.matches): void {
  places.forEach(({ find, hidden }, k) => {
    const charts = sections[k].charts.map((chart) => without(chart, hidden));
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

function baselinePicker(results: Results): HTMLElement {
  const names = results.strategies.map(({ name }) => name);
  const select = element(
    'select',
    {},
    ...names.map((name) => element('option', { selected: name === results.baseline }, name)),
  );
  select.onchange = () => {
    results.baseline = names[select.selectedIndex];
    show();
  };
  return element('label', {}, 'Baseline ', select);
}

function toggles({ strategies }: Results, hidden: Set<string>): HTMLElement {
  const boxes = strategies.map(({ name }) => {
    const onchange = (): void => {
      if (!hidden.delete(name)) hidden.add(name);
      drawCharts();
    };
    return element(
      'label',
      {},
      element('input', { type: 'checkbox', checked: true, onchange }),
      ` ${name}`,
    );
  });
  return element('fieldset', {}, element('legend', {}, 'Shown in the charts'), ...boxes);
}

places.forEach(({ find, hidden }, k) => {
  const { results, charts } = sections[k];
  if (!results) return;
  find('controls').append(baselinePicker(results));
  if (charts.length > 0)
    find('charts').before(element('h2', {}, 'Charts'), toggles(results, hidden));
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
