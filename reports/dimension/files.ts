// The log–log chart, and the picture with its counted boxes at three sizes.
import { dirname, extname, join, resolve } from 'node:path';
import { writeWhole } from '../../system/draft.js';
import { refuse } from '../../harness/settings/values.js';
import { type Canvas, createCanvas } from '../canvas.js';
import { toPng, toSvg } from '../charts/files.js';
import { counted } from '../words/numbers.js';
import { countMixed, DARK, type Level, MIXED } from './boxes.js';
import type { Measurement } from './measure.js';
import { dimensionChart } from './report.js';

const PANEL = 720;
const GAP = 30;
const CAPTION = 64;
/** A box is drawn at least this wide, where there is a choice. */
const LEAST_VISIBLE = 5;

function sketchOf({ columns, boxes }: Level): Canvas {
  const canvas = createCanvas(columns, boxes.length / columns);
  const ctx = canvas.getContext('2d');
  const image = ctx.createImageData(canvas.width, canvas.height);
  boxes.forEach((shade, p) =>
    image.data.fill(shade === DARK ? 150 : 246, 4 * p, 4 * p + 3).fill(255, 4 * p + 3, 4 * p + 4),
  );
  ctx.putImageData(image, 0, 0);
  return canvas;
}

function overlayPng({ counter, levels }: Measurement): Buffer {
  const zoom = PANEL / Math.max(counter.width, counter.height);
  const [width, height] = [counter.width * zoom, counter.height * zoom];
  const visible = Math.max(3, levels.filter(({ size }) => size * zoom >= LEAST_VISIBLE).length);
  const shown = levels.slice(0, visible).slice(-3);
  const pitch = Math.max(width, 360) + GAP;
  const canvas = createCanvas(
    Math.ceil(GAP + shown.length * pitch),
    Math.ceil(CAPTION + height + GAP),
  );
  const ctx = canvas.getContext('2d');
  ctx.fillStyle = '#fff';
  ctx.fillRect(0, 0, canvas.width, canvas.height);
  const sketch = sketchOf(counter.sketch);

  shown.forEach((level, k) => {
    ctx.save();
    ctx.translate(GAP + k * pitch, CAPTION);
    Object.assign(ctx, {
      font: '22px "Own Sans"',
      fillStyle: '#000',
      imageSmoothingEnabled: zoom < 1,
    });
    ctx.fillText(`${counted(countMixed(level), 'box', 'boxes')} of ${level.size} pixels`, 0, -18);
    ctx.rect(0, 0, width, height);
    ctx.clip();
    const spacing = counter.sketch.size * zoom;
    ctx.drawImage(sketch, 0, 0, sketch.width * spacing, sketch.height * spacing);
    Object.assign(ctx, { fillStyle: 'rgba(213, 94, 0, 0.25)', strokeStyle: '#d55e00' });
    const side = level.size * zoom;
    level.boxes.forEach((holds, b) => {
      if (holds !== MIXED) return;
      const box = [
        (b % level.columns) * side,
        Math.floor(b / level.columns) * side,
        side,
        side,
      ] as const;
      ctx.fillRect(...box);
      ctx.strokeRect(...box);
    });
    ctx.restore();
  });
  return canvas.toBuffer('image/png');
}

/** `out` is a folder, or the name of the chart, which the other files are then named after. */
export function dimensionFiles(
  out: string,
  image?: string,
): { folder: string; png: string; svg: string; boxes: string } {
  const isFile = /\.(png|svg)$/i.test(out);
  const stem = isFile ? out.slice(0, -extname(out).length) : join(out, 'dimension');
  const files = { png: `${stem}.png`, svg: `${stem}.svg`, boxes: `${stem}-boxes.png` };
  if (image && Object.values(files).some((file) => resolve(file) === resolve(image)))
    refuse('out', out, 'a name that does not write over the image');
  return { folder: dirname(stem), ...files };
}

export async function writeDimensionFiles(
  measurement: Measurement,
  out: string,
): Promise<string[]> {
  const { png, svg, boxes } = dimensionFiles(out);
  writeWhole(png, await toPng(dimensionChart(measurement)));
  writeWhole(svg, toSvg(dimensionChart(measurement)));
  writeWhole(boxes, overlayPng(measurement));
  return [png, svg, boxes];
}
