// A measurement as a table, as JSON and as a chart.
import type { LineChart } from '../charts/model.js';
import { numberCell, type Table, tabulate } from '../tables/model.js';
import { sizeOf } from '../words/names.js';
import { whole } from '../words/numbers.js';
import type { Measurement } from './measure.js';

export function dimensionText({ dimension, error }: Measurement): string {
  const fit =
    error === undefined
      ? 'two sizes give no error'
      : `the fit's standard error is ${error.toFixed(5)}`;
  return `Dimension ${dimension.toFixed(5)}; ${fit}.`;
}

export function dimensionJson({ dimension, error, levels, counts }: Measurement): object {
  return { dimension, error: error ?? null, sizes: levels.map(({ size }) => size), counts };
}

function notesOf({ counts }: Measurement): string[] {
  return counts.includes(0) ? ['Sizes with a count of 0 are left out of the fit.'] : [];
}

export function boxesTable(measurement: Measurement): Table {
  const { name, counter, levels, counts } = measurement;
  return {
    id: 'boxes',
    title: `Boxes that hold both dark and light: ${name}, ${sizeOf(counter)}`,
    ...tabulate(
      [...levels.keys()],
      [
        { title: 'size', fields: ['size'], cell: (k) => numberCell(levels[k].size, whole) },
        { title: 'count', fields: ['count'], cell: (k) => numberCell(counts[k], whole) },
      ],
    ),
    notes: notesOf(measurement),
  };
}

export function dimensionChart(measurement: Measurement): LineChart {
  const { name, counter, levels, counts, dimension, intercept } = measurement;
  const points = levels.map(({ size }, k) => ({ x: size, y: counts[k] || null })).reverse();
  const fitted = points.map(({ x }) => ({ x, y: Math.exp(intercept) * x ** -dimension }));
  return {
    kind: 'lines',
    id: 'dimension',
    title: `Box-counting dimension: ${dimension.toFixed(3)}`,
    subtitle: `${name}, ${sizeOf(counter)}`,
    x: { title: 'box size (pixels, log scale)', scale: 'log', ticks: points.map(({ x }) => x) },
    y: { title: 'boxes on the outline (log scale)', scale: 'log' },
    lines: [
      { label: 'counted', look: { family: 'vectors', index: 0 }, points },
      { label: `fit, slope −${dimension.toFixed(3)}`, isGuide: true, points: fitted },
    ],
    notes: [dimensionText(measurement), ...notesOf(measurement)],
  };
}
