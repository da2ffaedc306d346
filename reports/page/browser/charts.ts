// Live charts, drawn from the same model as the files.
import {
  BarController,
  BarElement,
  CategoryScale,
  Chart as ChartJs,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
} from 'chart.js';
import { draw, FILE_WIDTH } from '../../charts/draw/index.js';
import { LIGHT, type Theme } from '../../charts/draw/looks.js';
import { type Chart, without } from '../../charts/model.js';
import { button, element } from './dom.js';
import { groupsOf } from '../../../system/lists.js';
import type { Spot } from '../../charts/draw/frame.js';
import { sharedStart } from '../../words/names.js';
import { remember, state } from './state.js';
import { tooltipFor } from './tooltip.js';

ChartJs.register(
  BarController,
  BarElement,
  CategoryScale,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
);

const ruler = element('canvas').getContext('2d')!;

function paint(
  chart: Chart,
  canvas: HTMLCanvasElement,
  width: number,
  theme: Theme,
  scale: number,
): { drawn: ChartJs; spots: Spot[] } {
  const { height, config, spotsOf } = draw(chart, { width, theme, ruler }, scale);
  const drawn = new ChartJs(Object.assign(canvas, { width, height }), config);
  return { drawn, spots: spotsOf(drawn) };
}

function save(chart: Chart): void {
  const { drawn } = paint(chart, element('canvas'), FILE_WIDTH, LIGHT, 3);
  element('a', { download: `${chart.id}.png`, href: drawn.toBase64Image() }).click();
  drawn.destroy();
}

const asChosen = (chart: Chart): Chart => without(chart, new Set(state.hidden[chart.id]));

function clear(holder: HTMLElement): void {
  for (const canvas of holder.querySelectorAll('canvas')) ChartJs.getChart(canvas)?.destroy();
  // Or the page would jump while it is short of its charts.
  holder.style.minHeight = `${holder.offsetHeight}px`;
  holder.replaceChildren();
}

function fill(plot: HTMLElement, chart: Chart, theme: Theme): void {
  clear(plot);
  const ariaLabel = `${chart.title}: ${chart.subtitle}. The arrow keys go through its values.`;
  const canvas = plot.appendChild(element('canvas', { role: 'img', ariaLabel, tabIndex: 0 }));
  const { spots } = paint(
    asChosen(chart),
    canvas,
    plot.clientWidth,
    theme,
    Math.max(2, devicePixelRatio),
  );
  plot.append(...tooltipFor(canvas, spots));
  plot.style.minHeight = '';
}

function toggles(chart: Chart, onChange: () => void): HTMLElement[] {
  const marks = groupsOf(
    [...(chart.kind === 'lines' ? chart.lines : chart.rows)].filter(({ strategy }) => strategy),
    ({ strategy }) => strategy,
  );
  const start = sharedStart(marks.map(([{ strategy }]) => strategy!));
  const boxes = marks.map(([{ strategy }]) => {
    const hidden = (): string[] => state.hidden[chart.id] ?? [];
    const box = element('input', {
      type: 'checkbox',
      checked: !hidden().includes(strategy!),
      autocomplete: 'off',
    });
    box.onchange = () => {
      state.hidden[chart.id] = box.checked
        ? hidden().filter((name) => name !== strategy)
        : [...hidden(), strategy!];
      remember();
      onChange();
    };
    return element('label', {}, box, ` ${strategy!.slice(start.length)}`);
  });
  return boxes.length > 1
    ? [
        element(
          'div',
          { className: 'toggles', role: 'group', ariaLabel: 'Shown in this chart' },
          ...boxes,
        ),
      ]
    : [];
}

export function showCharts(holder: HTMLElement, charts: readonly Chart[], theme: Theme): void {
  clear(holder);
  for (const chart of charts) {
    const plot = element('div');
    const actions = [
      ...toggles(chart, () => fill(plot, chart, theme)),
      button('Save as PNG', () => save(asChosen(chart))),
    ];
    holder.append(
      element(
        'figure',
        { className: 'chart', id: `chart-${chart.id}` },
        plot,
        element('div', { className: 'actions' }, ...actions),
      ),
    );
    fill(plot, chart, theme);
  }
  holder.style.minHeight = '';
}
