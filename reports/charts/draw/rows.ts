// Bars and trees. Names stand to the left of the plot and values to its right, so no text overlaps.
import type { Chart as ChartJs, ChartConfiguration, ChartDataset, Plugin } from 'chart.js';
import { distinct } from '../../../system/lists.js';
import { FAMILIES, type Family } from '../families.js';
import type { Row, RowChart } from '../model.js';
import { rangeOf, scaleOf, tickText } from './axes.js';
import {
  type Drawing,
  frameOf,
  LINE_HEIGHT,
  MARGIN,
  type Sheet,
  type Spot,
  stroke,
  widthOf,
  wrapped,
  writeLabel,
} from './frame.js';
import { colourOf, markerOf, type Theme } from './looks.js';

const GAP = 10;
const KEY_LINE = 18;
/** On a sheet narrower than this, the name and the value stand above their bar, which is then this thick. */
const [NARROW, THIN] = [520, 12];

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
  // An end that lies beyond the axis gets no cap.
  const caps = ends
    .filter((x) => x >= left && x <= right)
    .map((end) => [
      [end, y - 4],
      [end, y + 4],
    ]);
  // A pale edge keeps it visible on a dark bar.
  for (const [colour, width] of [
    [theme.paper, 2.8],
    [theme.ink, 1.2],
  ] as const)
    for (const line of [
      [
        [left, y],
        [right, y],
      ],
      ...caps,
    ])
      stroke(ctx, colour, width, line);
}

export function drawRows(chart: RowChart, sheet: Sheet): Drawing {
  const { theme, width } = sheet;
  const { rows, references = [] } = chart;
  const frame = frameOf(chart, sheet);
  const families = distinct(rows, ({ look }) => look?.family).filter(
    (family) => family !== undefined,
  );
  // Each of the user's own kernels has its own colour, which no key could stand for.
  const key =
    families.length > 1
      ? layOutKey(
          families.filter((family) => family !== 'own'),
          sheet,
        )
      : [];
  const keyHeight = (key.at(-1)?.[2] ?? -KEY_LINE) + KEY_LINE;
  const isNarrow = width < NARROW;
  const [names, texts] = isNarrow
    ? [
        rows.map(({ label, text }) =>
          wrapped([label, text].filter(Boolean).join(': '), width - 2 * MARGIN, sheet),
        ),
        rows.map(() => []),
      ]
    : [
        rows.map(({ label }) => wrapped(label, 0.3 * width, sheet)),
        rows.map(({ text }) => wrapped(text, 0.27 * width, sheet)),
      ];
  const [left, right] = [names, texts].map((column) =>
    isNarrow
      ? MARGIN
      : MARGIN + GAP + Math.max(0, ...column.flat().map((line) => widthOf(line, sheet))),
  );
  const textHeight = LINE_HEIGHT * Math.max(1, ...[...names, ...texts].map(({ length }) => length));
  const bars = Math.max(1, ...rows.map(({ values }) => values.length));
  const thickness = Math.min(THIN * bars, 90);
  const rowHeight = isNarrow
    ? textHeight + thickness + GAP
    : Math.max(rows.length < 4 ? 40 : 24, textHeight + 4, thickness);
  const above = isNarrow ? textHeight / 2 : 0;
  const top =
    frame.top +
    keyHeight +
    above +
    (references.length > 0 ? (isNarrow ? references.length : 2) * LINE_HEIGHT + 4 : 0);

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
          chartArea.top - above - 8 - (isNarrow ? k : k % 2) * LINE_HEIGHT,
        ];
        ctx.setLineDash([4, 3]);
        stroke(ctx, theme.ink, 1, [
          [x, y + 7],
          [x, chartArea.bottom],
        ]);
        ctx.setLineDash([]);
        const half = widthOf(label, sheet) / 2;
        writeLabel(
          ctx,
          [label],
          [Math.max(half, Math.min(x, width - half - 2)), y],
          'center',
          theme.ink,
        );
      });
      rows.forEach(({ values, interval }, k) => {
        const y = drawn.scales.y.getPixelForValue(k);
        if (interval && interval[0] < interval[1]) drawWhisker(drawn, interval, y, theme);
        const colour = values.length > 0 ? theme.ink : theme.faint;
        if (isNarrow)
          writeLabel(
            ctx,
            names[k],
            [left + 3, y - (thickness + names[k].length * LINE_HEIGHT) / 2 - 1],
            'left',
            colour,
          );
        else writeLabel(ctx, names[k], [chartArea.left - GAP, y], 'right', colour);
        writeLabel(ctx, texts[k], [chartArea.right + GAP, y], 'left', colour);
      });
      ctx.restore();
    },
  };
  const config = {
    type: 'bar',
    data: {
      labels: rows.map(({ label }) => label),
      datasets: datasetsOf(chart, theme).map((set) =>
        isNarrow ? { ...set, barThickness: thickness / bars } : set,
      ),
    },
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
    },
    plugins: [frame.plugin, plugin],
  } as ChartConfiguration;
  const spotsOf = ({ scales }: ChartJs): Spot[] =>
    rows.map(({ label, text, values }, k) => ({
      x: scales.x.getPixelForValue(values[0] ?? range.min),
      y: scales.y.getPixelForValue(k) - above / 2,
      isRow: true,
      label,
      text: bars > 1 ? `${text}: ${values.map(tickText).join(', ')}` : text || 'the start',
    }));
  return { height: Math.ceil(top + rows.length * rowHeight + 52 + frame.bottom), config, spotsOf };
}
