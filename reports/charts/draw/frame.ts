// The paper of a chart, with its title above and its notes below, each wrapped to the width.
import type { Chart as ChartJs, ChartConfiguration, Plugin } from 'chart.js';
import { oneLine, wrap } from '../../formats/plain.js';
import { quoted } from '../../words/marks.js';
import type { Chart, Line } from '../model.js';
import { FONT, type Theme } from './looks.js';

export const MARGIN = 14;
export const LINE_HEIGHT = 14;

export interface Sheet {
  readonly width: number;
  readonly theme: Theme;
  /** Any canvas, for measuring text. */
  readonly ruler: Pick<CanvasRenderingContext2D, 'font' | 'measureText'>;
}

/** A value that a reader can point at, and where it was drawn. */
export interface Spot {
  readonly x: number;
  readonly y: number;
  /** All of its row belongs to it, as with a bar. */
  readonly isRow?: boolean;
  readonly label: string;
  readonly text: string;
}

export interface Drawing {
  readonly height: number;
  readonly config: ChartConfiguration;
  readonly spotsOf: (drawn: ChartJs) => Spot[];
}

export const fontOf = (size: number, weight = 'normal'): string =>
  `${weight} ${size}px ${weight === 'bold' ? '"Own Bold", ' : ''}${FONT}`;

export function widthOf(text: string, { ruler }: Sheet, font = fontOf(12)): number {
  ruler.font = font;
  return ruler.measureText(text).width;
}

export function wrapped(text: string, width: number, sheet: Sheet, font = fontOf(12)): string[] {
  return wrap(oneLine(text), width, (line) => widthOf(line, sheet, font));
}

interface TextLine {
  readonly text: string;
  readonly font: string;
  readonly colour: string;
  readonly height: number;
}

export interface Frame {
  readonly top: number;
  readonly bottom: number;
  readonly plugin: Plugin;
}

export function frameOf({ heading, title, subtitle, notes }: Chart, sheet: Sheet): Frame {
  const { theme, width } = sheet;
  const block = (text: string, size: number, colour: string, weight?: string): TextLine[] => {
    const font = fontOf(size, weight);
    return wrapped(text, width - 2 * MARGIN, sheet, font).map((line) => ({
      text: line,
      font,
      colour,
      height: Math.round(1.4 * size),
    }));
  };
  const above = [
    ...block(heading ?? title, 16, theme.ink, 'bold'),
    ...(heading ? block(title, 13, theme.ink) : []),
    ...block(subtitle, 11, theme.faint),
  ];
  const below = notes.length > 0 ? block(quoted(notes.join(' ')), 11, theme.faint) : [];
  const heightOf = (lines: TextLine[]): number =>
    lines.reduce((sum, { height }) => sum + height, 0);
  const write = (ctx: CanvasRenderingContext2D, lines: TextLine[], y: number): void => {
    for (const { text, font, colour, height } of lines) {
      Object.assign(ctx, { font, fillStyle: colour, textAlign: 'left', textBaseline: 'middle' });
      ctx.fillText(text, MARGIN, y + height / 2);
      y += height;
    }
  };
  return {
    top: MARGIN + heightOf(above) + 12,
    bottom: MARGIN + heightOf(below) + 2,
    plugin: {
      id: 'frame',
      beforeDraw({ ctx, height }) {
        ctx.save();
        ctx.fillStyle = theme.paper;
        ctx.fillRect(0, 0, width, height);
        write(ctx, above, MARGIN);
        write(ctx, below, height - MARGIN - heightOf(below) + 4);
        ctx.restore();
      },
    },
  };
}

export function spotsOfLines(
  lines: readonly Line[],
  place: (x: number, y: number) => number[],
): Spot[] {
  return lines
    .filter(({ isGuide }) => !isGuide)
    .flatMap(({ label, points }) =>
      points.flatMap(({ x, y, text }) => {
        if (y === null) return [];
        const [across, down] = place(x, y);
        return [{ x: across, y: down, label, text: text ?? String(y) }];
      }),
    );
}

export function stroke(
  ctx: CanvasRenderingContext2D,
  colour: string,
  width: number,
  points: readonly (readonly number[])[],
): void {
  Object.assign(ctx, { strokeStyle: colour, lineWidth: width });
  ctx.beginPath();
  for (const [x, y] of points) ctx.lineTo(x, y);
  ctx.stroke();
}

/** Wrapped lines, centred on `y`. */
export function writeLabel(
  ctx: CanvasRenderingContext2D,
  lines: readonly string[],
  [x, y]: readonly [number, number],
  textAlign: CanvasTextAlign,
  fillStyle: string,
): void {
  Object.assign(ctx, { font: fontOf(12), fillStyle, textAlign, textBaseline: 'middle' });
  lines.forEach((line, n) => ctx.fillText(line, x, y + (n - (lines.length - 1) / 2) * LINE_HEIGHT));
}
