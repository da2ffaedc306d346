// A chart as a PNG, an SVG and a PDF.
import { Chart as ChartJs, type ChartConfiguration, type ChartItem, registerables } from 'chart.js';
import { type Canvas, createCanvas, PDFDocument, SvgExportFlag } from '../canvas.js';
import { escapeHtml } from '../formats/html.js';
import type { Drawing, Sheet } from './draw/frame.js';
import { draw, FILE_WIDTH } from './draw/index.js';
import { LIGHT } from './draw/looks.js';
import type { Chart } from './model.js';

/** 2280 pixels: over 300 dots an inch across a page. */
const PRINT_SCALE = 3;

ChartJs.register(...registerables);

function drawingOf(chart: Chart, scale: number): Drawing {
  const ruler = createCanvas(1, 1).getContext('2d') as unknown as Sheet['ruler'];
  return draw(chart, { width: FILE_WIDTH, theme: LIGHT, ruler }, scale);
}

function paint<T>(canvas: unknown, config: ChartConfiguration, read: () => T): T {
  const drawn = new ChartJs(canvas as ChartItem, config);
  try {
    return read();
  } finally {
    drawn.destroy();
  }
}

export async function toPng(chart: Chart): Promise<Buffer> {
  const { height, config } = drawingOf(chart, PRINT_SCALE);
  const drawn = new ChartJs(createCanvas(FILE_WIDTH, height) as unknown as ChartItem, config);
  try {
    return await (drawn.canvas as unknown as Canvas).encode('png');
  } finally {
    drawn.destroy();
  }
}

export function toPdf(chart: Chart): Buffer {
  const { height, config } = drawingOf(chart, 1);
  const document = new PDFDocument();
  const ctx = document.beginPage(FILE_WIDTH, height);
  // chart.js wants a canvas, and a page has only a context.
  const canvas = { width: FILE_WIDTH, height, getContext: () => ctx };
  Object.defineProperty(ctx, 'canvas', { value: canvas });
  return paint(canvas, config, () => {
    document.endPage();
    return document.close();
  });
}

/** Its text is outlines, so it looks the same wherever it is opened. */
export function toSvg(chart: Chart): string {
  const { height, config } = drawingOf(chart, 1);
  const canvas = createCanvas(FILE_WIDTH, height, SvgExportFlag.ConvertTextToPaths);
  const title = `<title>${escapeHtml(`${chart.title}: ${chart.subtitle}`)}</title>`;
  return paint(canvas, config, () => canvas.getContent().toString()).replace(
    /(<svg[^>]*)>/,
    (_, tag: string) => `${tag} viewBox="0 0 ${FILE_WIDTH} ${height}">${title}`,
  );
}
