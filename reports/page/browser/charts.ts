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
  Tooltip,
} from 'chart.js';
import { draw, FILE_WIDTH } from '../../charts/draw/index.js';
import { LIGHT, type Theme } from '../../charts/draw/looks.js';
import type { Chart } from '../../charts/model.js';
import { button, element } from './dom.js';

ChartJs.register(
  BarController,
  BarElement,
  CategoryScale,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
);

/** Any narrower, a chart is shrunk as a whole, rather than crowd its text. */
const NARROWEST = 480;

const ruler = element('canvas').getContext('2d')!;

function paint(
  chart: Chart,
  canvas: HTMLCanvasElement,
  width: number,
  theme: Theme,
  scale: number,
): ChartJs {
  const { height, config } = draw(chart, { width, theme, ruler }, scale);
  return new ChartJs(Object.assign(canvas, { width, height }), config);
}

function save(chart: Chart): void {
  const drawn = paint(chart, element('canvas'), FILE_WIDTH, LIGHT, 3);
  element('a', { download: `${chart.id}.png`, href: drawn.toBase64Image() }).click();
  drawn.destroy();
}

export function showCharts(holder: HTMLElement, charts: readonly Chart[], theme: Theme): void {
  for (const canvas of holder.querySelectorAll('canvas')) ChartJs.getChart(canvas)?.destroy();
  // Or the page would jump while it is short of its charts.
  holder.style.minHeight = `${holder.offsetHeight}px`;
  holder.replaceChildren();
  for (const chart of charts) {
    const canvas = element('canvas', {
      role: 'img',
      ariaLabel: `${chart.title}: ${chart.subtitle}`,
    });
    const figure = element(
      'figure',
      { className: 'chart', id: `chart-${chart.id}` },
      canvas,
      element(
        'div',
        { className: 'actions' },
        button('Save as PNG', () => save(chart)),
      ),
    );
    holder.append(figure);
    canvas.style.zoom = String(Math.min(1, figure.clientWidth / NARROWEST));
    paint(
      chart,
      canvas,
      Math.max(NARROWEST, figure.clientWidth),
      theme,
      Math.max(2, devicePixelRatio),
    );
  }
  holder.style.minHeight = '';
}
