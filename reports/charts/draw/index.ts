import type { Chart } from '../model.js';
import type { Drawing, Sheet } from './frame.js';
import { drawLines } from './lines.js';
import { drawRows } from './rows.js';
import { drawPanels, needsPanels } from './panels.js';

/** The width at which a chart is laid out for a file, in CSS pixels. */
export const FILE_WIDTH = 760;

/** The chart as chart.js takes it, and the height that it needs at the sheet's width. */
export function draw(chart: Chart, sheet: Sheet, devicePixelRatio: number): Drawing {
  const { config, ...drawing } =
    chart.kind !== 'lines'
      ? drawRows(chart, sheet)
      : needsPanels(chart)
        ? drawPanels(chart, sheet)
        : drawLines(chart, sheet);
  // The page shows its own tooltips, which also serve panels and the keyboard.
  const plugins = { legend: { display: false }, tooltip: { enabled: false } };
  const options = {
    ...config.options,
    plugins,
    events: [],
    devicePixelRatio,
    responsive: false,
    animation: false as const,
  };
  return { ...drawing, config: { ...config, options } };
}
