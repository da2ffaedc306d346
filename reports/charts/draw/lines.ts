// Lines with whiskers, each named at its end, which is easier to follow than a legend.
import type { Chart as ChartJs, ChartConfiguration, ChartDataset, Plugin } from 'chart.js';
import type { Line, LineChart, Point } from '../model.js';
import { rangeOf, scaleOf } from './axes.js';
import {
  type Drawing,
  frameOf,
  LINE_HEIGHT,
  MARGIN,
  type Sheet,
  spotsOfLines,
  stroke,
  widthOf,
  wrapped,
  writeLabel,
} from './frame.js';
import { colourOf, dashOf, markerOf, type Theme } from './looks.js';
import { drawPoint } from 'chart.js/helpers';

const LEADER = 30;
const CAP = 3;

/** Centres for labels of these heights, in order, as near their wanted places as they can be. */
export function spaceOut(
  wanted: readonly number[],
  heights: readonly number[],
  top: number,
  bottom: number,
): number[] {
  // Labels that touch move as one block, to the mean of where its members would have it start.
  const blocks: { start: number; height: number; members: number; pull: number }[] = [];
  wanted.forEach((centre, k) => {
    let block = { start: 0, height: heights[k], members: 1, pull: centre - heights[k] / 2 };
    for (;;) {
      block.start = Math.max(top, Math.min(block.pull / block.members, bottom - block.height));
      const above = blocks.at(-1);
      if (!above || above.start + above.height <= block.start) break;
      blocks.pop();
      block = {
        start: 0,
        height: above.height + block.height,
        members: above.members + block.members,
        pull: above.pull + block.pull - block.members * above.height,
      };
    }
    blocks.push(block);
  });
  const centres: number[] = [];
  for (const { start, members } of blocks) {
    for (let n = 0, y = start; n < members; n++) {
      const height = heights[centres.length];
      centres.push(y + height / 2);
      y += height;
    }
  }
  return centres;
}

function datasetOf(
  { label, look, points, isGuide, isCurve }: Line,
  theme: Theme,
): ChartDataset<'line', Point[]> {
  const colour = colourOf(look, theme);
  return {
    label,
    data: [...points],
    clip: false,
    borderColor: colour,
    backgroundColor: colour,
    pointBackgroundColor: points.map(({ isRough }) => (isRough ? theme.paper : colour)),
    borderWidth: isGuide ? 1.2 : 1.8,
    borderDash: isGuide ? (look ? [2, 3] : [6, 4]) : dashOf(look),
    pointStyle: markerOf(look),
    pointRadius: isGuide || isCurve ? 0 : 3.8,
    pointBorderWidth: 1.5,
  };
}

function drawWhiskers({ ctx, scales }: ChartJs, { points, look }: Line, theme: Theme): void {
  for (const { x, interval } of points) {
    if (!interval) continue;
    const across = scales.x.getPixelForValue(x);
    const ends = interval.map((end) => [across, scales.y.getPixelForValue(end)]);
    stroke(ctx, colourOf(look, theme), 1, ends);
    for (const [, y] of ends)
      stroke(ctx, colourOf(look, theme), 1, [
        [across - CAP, y],
        [across + CAP, y],
      ]);
  }
}

function drawLabels(
  drawn: ChartJs,
  lines: readonly Line[],
  labels: readonly string[][],
  theme: Theme,
): void {
  const { ctx, scales, chartArea } = drawn;
  const ends = lines
    .map((line, k) => {
      const last = line.points.findLast(({ y }) => y !== null)!;
      return {
        line,
        text: labels[k],
        x: scales.x.getPixelForValue(last.x),
        y: scales.y.getPixelForValue(last.y!),
      };
    })
    .sort((a, b) => a.y - b.y);
  const heights = ends.map(({ text }) => text.length * LINE_HEIGHT + 1);
  const centres = spaceOut(
    ends.map(({ y }) => y),
    heights,
    chartArea.top - 7,
    chartArea.bottom + 7,
  );
  ends.forEach(({ line, text, x, y }, k) => {
    const edge = chartArea.right + 7;
    // A line that stops early is not drawn on: a faint leader only points to its name.
    ctx.setLineDash([1, 4]);
    if (edge - x > LEADER)
      stroke(ctx, theme.faint, 0.6, [
        [x + 7, y],
        [edge, y],
      ]);
    ctx.setLineDash([]);
    stroke(ctx, colourOf(line.look, theme), 1, [
      [edge, y],
      [edge + LEADER - 16, centres[k]],
      [edge + LEADER - 11, centres[k]],
    ]);
    if (!line.isGuide && !line.isCurve) {
      ctx.fillStyle = colourOf(line.look, theme);
      drawPoint(
        ctx,
        { pointStyle: markerOf(line.look), radius: 3.4, borderWidth: 1 },
        edge + LEADER - 14,
        centres[k],
      );
    }
    const colour = line.isGuide ? theme.faint : theme.ink;
    writeLabel(ctx, text, [chartArea.right + LEADER, centres[k]], 'left', colour);
  });
}

export function drawLines(chart: LineChart, sheet: Sheet): Drawing {
  const { theme, width } = sheet;
  const { lines } = chart;
  const frame = frameOf(chart, sheet);
  const labels = lines.map(({ label }) => wrapped(label, 0.29 * width, sheet));
  const right = MARGIN + LEADER + Math.max(0, ...labels.flat().map((line) => widthOf(line, sheet)));
  const plotHeight = Math.max(
    lines.length > 8 ? 440 : 300,
    1.3 * LINE_HEIGHT * labels.flat().length,
  );
  const points = lines.flatMap((line) => line.points);
  // A rough interval may span decades, and must not squeeze the lines.
  const reach = points.flatMap(({ y, interval = [] }) =>
    y === null ? [] : [y, ...interval.map((end) => Math.min(Math.max(end, y / 1.5), y * 1.5))],
  );

  const plugin: Plugin = {
    id: 'lines',
    beforeDatasetsDraw(drawn) {
      const { ctx, chartArea } = drawn;
      ctx.save();
      ctx.beginPath();
      ctx.rect(0, chartArea.top, width, chartArea.height);
      ctx.clip();
      for (const line of lines) drawWhiskers(drawn, line, theme);
      ctx.restore();
    },
    afterDatasetsDraw(drawn) {
      drawn.ctx.save();
      drawLabels(drawn, lines, labels, theme);
      drawn.ctx.restore();
    },
  };
  const config = {
    type: 'line',
    data: { datasets: lines.map((line) => datasetOf(line, theme)) },
    options: {
      layout: {
        autoPadding: false,
        padding: { top: frame.top, bottom: frame.bottom, left: MARGIN - 6, right },
      },
      scales: {
        x: scaleOf(
          chart.x,
          rangeOf(
            chart.x,
            points.map(({ x }) => x),
            Math.max(3, (width - right - 70) / 55),
          ),
          theme,
        ),
        y: scaleOf(chart.y, rangeOf(chart.y, reach, plotHeight / 34), theme),
      },
    },
    plugins: [frame.plugin, plugin],
  } as ChartConfiguration;
  return {
    height: Math.ceil(frame.top + plotHeight + 52 + frame.bottom),
    config,
    spotsOf: ({ scales }) =>
      spotsOfLines(lines, (x, y) => [scales.x.getPixelForValue(x), scales.y.getPixelForValue(y)]),
  };
}
