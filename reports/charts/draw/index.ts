import type { Chart } from '../model.js';
import type { Drawing, Sheet } from './frame.js';
import { drawLines } from './lines.js';
import { drawRows } from './rows.js';
import { drawPanels, needsPanels } from './panels.js';

/** The width at which a chart is laid out for a file, in CSS pixels. */
export const FILE_WIDTH = 760;

/** The chart as chart.js takes it, and the height that it needs at the sheet's width. */
export function draw(chart: Chart, sheet: Sheet, devicePixelRatio: number): Drawing {
  const { height, config } =
    chart.kind !== 'lines'
      ? drawRows(chart, sheet)
      : needsPanels(chart)
        ? drawPanels(chart, sheet)
        : drawLines(chart, sheet);
  const plugins = { ...config.options?.plugins, legend: { display: false } };
  const options = {
    ...config.options,
    plugins,
    devicePixelRatio,
    responsive: false,
    animation: false as const,
  };
  return { height, config: { ...config, options } };
}
