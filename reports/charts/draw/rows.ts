// Bars and trees. Names stand to the left of the plot and values to its right, so no text overlaps.
import type { Chart as ChartJs, ChartConfiguration, ChartDataset, Plugin } from 'chart.js';
import { distinct } from '../../../system/lists.js';
import { FAMILIES, type Family } from '../families.js';
import type { Row, RowChart } from '../model.js';
import { rangeOf, scaleOf } from './axes.js';
import {
  type Drawing,
  frameOf,
  LINE_HEIGHT,
  MARGIN,
  type Sheet,
  stroke,
  widthOf,
  wrapped,
  writeLabel,
} from './frame.js';
import { colourOf, markerOf, type Theme } from './looks.js';

const GAP = 10;
const KEY_LINE = 18;

/** Where the name of each family goes, in lines across the sheet. */
function layOutKey(families: readonly Family[], sheet: Sheet): [Family, x: number, y: number][] {
  let [x, y] = [MARGIN, 0];
  return families.map((family) => {
    const width = widthOf(FAMILIES[family].title, sheet) + 28;
    if (x + width > sheet.width) [x, y] = [MARGIN, y + KEY_LINE];
    return [family, (x += width) - width, y];
  });
}

function datasetsOf({ kind, rows, base }: RowChart, theme: Theme): ChartDataset[] {
  const colours = rows.map(({ look }) => colourOf(look, theme));
  const most = Math.max(1, ...rows.map(({ values }) => values.length));
  return Array.from({ length: most }, (_, k) => {
    const data = rows.map(({ values }) => values[k] ?? null);
    if (kind === 'tree') {
      const pointStyle = rows.map(({ look }) => markerOf(look));
      return {
        type: 'line',
        data,
        showLine: false,
        pointStyle,
        pointRadius: 5,
        pointBorderWidth: 2,
        borderColor: colours,
        backgroundColor: colours,
      };
    }
    return {
      data,
      base,
      skipNull: true,
      minBarLength: 2,
      categoryPercentage: 0.76,
      barPercentage: most > 1 ? 0.88 : 1,
      backgroundColor: rows.map(({ look }) => colourOf(look, theme, look?.variant ? 0.3 : 1)),
      borderColor: colours,
      borderWidth: 1,
      borderSkipped: false,
    };
  });
}

function drawBranches(
  { ctx, scales: { x, y } }: ChartJs,
  rows: readonly Row[],
  theme: Theme,
): void {
  rows.forEach(({ parent, values }, k) => {
    const from = rows.findIndex(({ label }) => label === parent);
    if (from < 0) return;
    const [trunk, level] = [x.getPixelForValue(rows[from].values[0]), y.getPixelForValue(k)];
    stroke(ctx, theme.faint, 1.2, [
      [trunk, y.getPixelForValue(from)],
      [trunk, level],
      [x.getPixelForValue(values[0]), level],
    ]);
  });
}

function drawWhisker(
  { ctx, scales, chartArea }: ChartJs,
  interval: readonly number[],
  y: number,
  theme: Theme,
): void {
  const ends = interval.map((value) => scales.x.getPixelForValue(value));
  const [left, right] = [Math.max(ends[0], chartArea.left), Math.min(ends[1], chartArea.right)];
  stroke(ctx, theme.ink, 1.2, [
    [left, y],
    [right, y],
  ]);
  // An end that lies beyond the axis gets no cap.
  for (const end of ends.filter((x) => x >= left && x <= right))
    stroke(ctx, theme.ink, 1.2, [
      [end, y - 4],
      [end, y + 4],
    ]);
}

export function drawRows(chart: RowChart, sheet: Sheet): Drawing {
  const { theme, width } = sheet;
  const { rows, references = [] } = chart;
  const frame = frameOf(chart, sheet);
  const families = distinct(rows, ({ look }) => look?.family).filter(
    (family) => family !== undefined,
  );
  const key = families.length > 1 ? layOutKey(families, sheet) : [];
  const keyHeight = (key.at(-1)?.[2] ?? -KEY_LINE) + KEY_LINE;
  const top = frame.top + keyHeight + (references.length > 0 ? 2 * LINE_HEIGHT + 4 : 0);
  const [names, texts] = [
    rows.map(({ label }) => wrapped(label, 0.3 * width, sheet)),
    rows.map(({ text }) => wrapped(text, 0.27 * width, sheet)),
  ];
  const [left, right] = [names, texts].map(
    (column) => MARGIN + GAP + Math.max(0, ...column.flat().map((line) => widthOf(line, sheet))),
  );
  const lines = Math.max(1, ...[...names, ...texts].map(({ length }) => length));
  const bars = Math.max(1, ...rows.map(({ values }) => values.length));
  const rowHeight = Math.max(
    rows.length < 4 ? 40 : 24,
    lines * LINE_HEIGHT,
    Math.min(12 * bars, 90),
  );

  // A rough interval may span decades, and must not squeeze the bars.
  const reach = rows.flatMap(({ values, interval = [] }) => [
    ...values,
    ...interval.map((end) => Math.min(Math.max(end, values[0] / 3), values[0] * 3)),
  ]);
  const range = rangeOf(
    chart.x,
    [chart.base, ...reach, ...references.map(({ value }) => value)],
    Math.max(3, (width - left - right) / 48),
  );

  const plugin: Plugin = {
    id: 'rows',
    beforeDatasetsDraw: (drawn) => drawBranches(drawn, rows, theme),
    afterDatasetsDraw(drawn) {
      const { ctx, chartArea } = drawn;
      ctx.save();
      for (const [family, x, y] of key) {
        ctx.fillStyle = colourOf({ family, index: 0 }, theme);
        ctx.fillRect(x, frame.top + y - 5, 10, 10);
        writeLabel(ctx, [FAMILIES[family].title], [x + 14, frame.top + y], 'left', theme.faint);
      }
      references.forEach(({ value, label }, k) => {
        const [x, y] = [
          drawn.scales.x.getPixelForValue(value),
          chartArea.top - 8 - (k % 2) * LINE_HEIGHT,
        ];
        ctx.setLineDash([4, 3]);
        stroke(ctx, theme.ink, 1, [
          [x, y + 7],
          [x, chartArea.bottom],
        ]);
        ctx.setLineDash([]);
        writeLabel(ctx, [label], [x, y], 'center', theme.ink);
      });
      rows.forEach(({ values, interval }, k) => {
        const y = drawn.scales.y.getPixelForValue(k);
        if (interval && interval[0] < interval[1]) drawWhisker(drawn, interval, y, theme);
        const colour = values.length > 0 ? theme.ink : theme.faint;
        writeLabel(ctx, names[k], [chartArea.left - GAP, y], 'right', colour);
        writeLabel(ctx, texts[k], [chartArea.right + GAP, y], 'left', colour);
      });
      ctx.restore();
    },
  };
  const config = {
    type: 'bar',
    data: { labels: rows.map(({ label }) => label), datasets: datasetsOf(chart, theme) },
    options: {
      indexAxis: 'y',
      layout: {
        autoPadding: false,
        padding: { top, bottom: frame.bottom, left, right },
      },
      scales: {
        x: { ...scaleOf(chart.x, range, theme), offset: false },
        y: { display: false, offset: true },
      },
      interaction: { mode: 'index', axis: 'y', intersect: false },
      plugins: {
        tooltip: {
          callbacks: {
            label: ({ dataIndex, formattedValue }) =>
              bars > 1 ? formattedValue : rows[dataIndex].text,
          },
        },
      },
    },
    plugins: [frame.plugin, plugin],
  } as ChartConfiguration;
  return { height: top + rows.length * rowHeight + 52 + frame.bottom, config };
}
