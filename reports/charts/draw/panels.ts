// Many lines as small panels on the same axes: one family in each, with all the others faint behind.
// A chart.js chart has one plot, so here it only lends its canvas.
import type { ChartConfiguration, Plugin } from 'chart.js';
import { drawPoint } from 'chart.js/helpers';
import { sum } from 'd3-array';
import { groupsOf } from '../../../system/lists.js';
import { FAMILIES } from '../families.js';
import type { Axis, Line, LineChart } from '../model.js';
import { type Range, rangeOf, tickName, tickText } from './axes.js';
import {
  type Drawing,
  fontOf,
  frameOf,
  LINE_HEIGHT,
  MARGIN,
  type Sheet,
  type Spot,
  spotsOfLines,
  stroke,
  widthOf,
  wrapped,
  writeLabel,
} from './frame.js';
import { spaceOut } from './lines.js';
import { colourOf, dashOf, markerOf } from './looks.js';

const MOST_LINES = 8;
const [HEADING, TICKS_BELOW, TICKS_LEFT, AXIS_TITLE] = [22, 40, 38, 20];

export function needsPanels({ mayBeSplit, lines }: LineChart): boolean {
  return !!mayBeSplit && lines.length > MOST_LINES;
}

/** A label of several lines keeps its distance, or it would run into the next. */
const heightOf = (label: readonly string[]): number =>
  (label.length + (label.length > 1 ? 0.5 : 0)) * LINE_HEIGHT;

/** A family that is too large for one panel goes on in further ones. A strategy's lines stay together. */
function panelsOf(lines: readonly Line[]): { title: string; lines: Line[] }[] {
  return Object.entries(FAMILIES).flatMap(([family, { title }]) => {
    const panels: Line[][] = [];
    for (const same of groupsOf(
      lines.filter(({ look }) => look?.family === family),
      ({ strategy }) => strategy,
    )) {
      if ((panels.at(-1)?.length ?? Infinity) + same.length > MOST_LINES) panels.push([]);
      panels.at(-1)!.push(...same);
    }
    return panels.map((own, k) => ({ title: k === 0 ? title : `${title}, continued`, lines: own }));
  });
}

type Plot = Record<'left' | 'top' | 'right' | 'bottom', number> &
  Record<'toX' | 'toY', (value: number) => number>;

function placer(
  { scale }: Axis,
  { min, max }: Range,
  from: number,
  to: number,
): (value: number) => number {
  const f = scale === 'log' ? Math.log : Number;
  return (value) =>
    from + ((to - from) * (f(Math.min(max, Math.max(min, value))) - f(min))) / (f(max) - f(min));
}

export function drawPanels(chart: LineChart, sheet: Sheet): Drawing {
  const { theme, width } = sheet;
  const notes = [...chart.notes, 'The faint lines are those of the other panels.'];
  const frame = frameOf({ ...chart, notes }, sheet);
  const panels = panelsOf(chart.lines);
  const across =
    width < 600 ||
    chart.lines.some(({ look, label }) => look?.family === 'own' && label.length > 16) ||
    panels.length === 1
      ? 1
      : 2;
  const panelWidth = (width - 2 * MARGIN - AXIS_TITLE) / across;
  const labelOf = ({ label }: Line): string[] => wrapped(label, 0.33 * panelWidth, sheet);
  const labels = panels.map(({ lines }) => lines.map(labelOf));
  const labelWidth = 34 + Math.max(...labels.flat(2).map((text) => widthOf(text, sheet)));
  const plotHeight = Math.max(150, ...labels.map((own) => 1.1 * sum(own, heightOf)));
  const panelHeight = HEADING + plotHeight + TICKS_BELOW;
  const allHeight = Math.ceil(panels.length / across) * panelHeight;
  const points = chart.lines.flatMap((line) => line.points).filter(({ y }) => y !== null);
  const xs = rangeOf(
    chart.x,
    points.map(({ x }) => x),
    4,
  );
  const ys = rangeOf(
    chart.y,
    points.flatMap(({ y }) => [y! / 1.15, y! * 1.15]),
    6,
  );

  const plotOf = (k: number): Plot => {
    const left = MARGIN + AXIS_TITLE + (k % across) * panelWidth + TICKS_LEFT;
    const top = frame.top + Math.floor(k / across) * panelHeight + HEADING;
    const [right, bottom] = [left + panelWidth - TICKS_LEFT - labelWidth, top + plotHeight];
    return {
      left,
      top,
      right,
      bottom,
      toX: placer(chart.x, xs, left, right),
      toY: placer(chart.y, ys, bottom, top),
    };
  };
  const spotsOf = (): Spot[] =>
    panels.flatMap(({ lines }, k) =>
      spotsOfLines(lines, (x, y) => [plotOf(k).toX(x), plotOf(k).toY(y)]),
    );

  const drawPanel = (
    ctx: CanvasRenderingContext2D,
    { title, lines }: (typeof panels)[number],
    k: number,
  ): void => {
    const { left, top, right, bottom, toX, toY } = plotOf(k);
    const placed = (line: Line): number[][] =>
      line.points.flatMap(({ x, y }) => (y === null ? [] : [[toX(x), toY(y)]]));
    for (const tick of ys.ticks) {
      stroke(ctx, theme.grid, 0.6, [
        [left, toY(tick)],
        [right, toY(tick)],
      ]);
      writeLabel(ctx, [tickText(tick)], [left - 5, toY(tick)], 'right', theme.faint);
    }
    for (const tick of xs.ticks) {
      stroke(ctx, theme.grid, 0.6, [
        [toX(tick), top],
        [toX(tick), bottom + 3],
      ]);
      // Slanted, since the sizes that ran lie close together.
      ctx.save();
      ctx.translate(toX(tick) + 3, bottom + 6);
      ctx.rotate(-Math.PI / 3);
      ctx.scale(0.85, 0.85);
      writeLabel(ctx, [tickName(chart.x, tick)], [0, 0], 'right', theme.faint);
      ctx.restore();
    }
    stroke(ctx, theme.faint, 1, [
      [left, top],
      [left, bottom],
      [right, bottom],
    ]);
    Object.assign(ctx, {
      font: fontOf(12, 'bold'),
      fillStyle: theme.ink,
      textAlign: 'left',
    }).fillText(title, left, top - 10, panelWidth - TICKS_LEFT);
    for (const other of chart.lines) stroke(ctx, colourOf(undefined, theme, 0.2), 1, placed(other));

    const ends = lines
      .map((line) => ({ line, end: placed(line).at(-1)!, text: labelOf(line) }))
      .sort((a, b) => a.end[1] - b.end[1]);
    const centres = spaceOut(
      ends.map(({ end }) => end[1]),
      ends.map(({ text }) => heightOf(text)),
      top,
      bottom,
    );
    ends.forEach(({ line, text }, n) => {
      const colour = colourOf(line.look, theme);
      ctx.setLineDash(dashOf(line.look));
      stroke(ctx, colour, 2, placed(line));
      stroke(ctx, colour, 1.2, [
        [right + 14, centres[n]],
        [right + 27, centres[n]],
      ]);
      ctx.setLineDash([]);
      for (const { x, interval } of line.points)
        if (interval)
          stroke(
            ctx,
            colour,
            0.8,
            interval.map((end) => [toX(x), toY(end)]),
          );
      const mark = ([x, y]: number[], isHollow?: boolean): void => {
        Object.assign(ctx, { fillStyle: isHollow ? theme.paper : colour, lineWidth: 1.2 });
        drawPoint(ctx, { pointStyle: markerOf(line.look), radius: 3.2, borderWidth: 1 }, x, y);
      };
      for (const { x, y, isRough } of line.points) if (y !== null) mark([toX(x), toY(y)], isRough);
      mark([right + 21, centres[n]]);
      writeLabel(ctx, text, [right + 29, centres[n]], 'left', theme.ink);
    });
  };

  const plugin: Plugin = {
    id: 'panels',
    afterDraw({ ctx }) {
      ctx.save();
      panels.forEach((panel, k) => drawPanel(ctx, panel, k));
      writeLabel(ctx, [chart.x.title], [width / 2, frame.top + allHeight + 6], 'center', theme.ink);
      ctx.translate(MARGIN + 4, frame.top + allHeight / 2);
      ctx.rotate(-Math.PI / 2);
      writeLabel(ctx, [chart.y.title], [0, 0], 'center', theme.ink);
      ctx.restore();
    },
  };
  const options = { scales: { x: { display: false }, y: { display: false } } };
  const config = {
    type: 'line',
    data: { datasets: [] },
    options,
    plugins: [frame.plugin, plugin],
  } as ChartConfiguration;
  return { height: Math.ceil(frame.top + allHeight + AXIS_TITLE + frame.bottom), config, spotsOf };
}
