// Which worker gets which pixels: one small picture for each decomposition.
import type { Explanation } from '../../harness/explain/explain.js';
import { createCanvas } from '../canvas.js';
import { fontOf } from '../charts/draw/frame.js';
import { LIGHT } from '../charts/draw/looks.js';
import { significant } from '../words/numbers.js';
import { settingOfScene } from './words.js';

/** From light to dark, so that the workers differ in grey too. */
const COLOURS = [
  [253, 231, 150],
  [86, 180, 233],
  [213, 94, 0],
  [0, 158, 115],
  [204, 121, 167],
  [0, 114, 178],
  [230, 159, 0],
  [150, 150, 150],
];

const [SCALE, GAP, CAPTION, HEADING, ACROSS] = [2, 14, 24, 56, 4];

export function ownersPng(explanation: Explanation): Buffer {
  const { threads, width, height, isBounded, maps } = explanation.owners;
  const zoom = Math.max(1, Math.floor(200 / Math.max(width, height)));
  const [cellWidth, cellHeight] = [
    Math.max(190, zoom * width) + GAP,
    zoom * height + CAPTION + GAP,
  ];
  const [across, down] = [Math.min(ACROSS, maps.size), Math.ceil(maps.size / ACROSS)];
  const canvas = createCanvas(
    SCALE * Math.max(620, GAP + across * cellWidth),
    SCALE * (HEADING + down * cellHeight),
  );
  const ctx = canvas.getContext('2d');
  ctx.fillStyle = LIGHT.paper;
  ctx.fillRect(0, 0, canvas.width, canvas.height);
  ctx.scale(SCALE, SCALE);
  ctx.imageSmoothingEnabled = false;
  const write = (text: string, x: number, y: number, font: string, fillStyle = LIGHT.ink): void =>
    Object.assign(ctx, { font, fillStyle }).fillText(text, x, y, canvas.width / SCALE - x - GAP);
  write(`Which of ${threads} workers gets which pixels`, GAP, 26, fontOf(16, 'bold'));
  write(
    `${settingOfScene(explanation)}. The set is dark. Cyclic stripes are drawn wider than they are.`,
    GAP,
    44,
    fontOf(11),
    LIGHT.faint,
  );

  [...maps].forEach(([name, owners], k) => {
    const small = createCanvas(width, height);
    const image = small.getContext('2d').createImageData(width, height);
    owners.forEach((worker, p) =>
      image.data.set(
        [...COLOURS[worker % COLOURS.length].map((n) => (isBounded[p] ? 0.45 * n : n)), 255],
        4 * p,
      ),
    );
    small.getContext('2d').putImageData(image, 0, 0);
    const [x, y] = [GAP + (k % ACROSS) * cellWidth, HEADING + Math.floor(k / ACROSS) * cellHeight];
    const { speedup } = explanation.predicted.find(
      (p) => p.decomposition === name && p.threads === threads,
    )!;
    write(`${name}: ${significant(speedup, 4)}×`, x, y + 16, fontOf(13));
    ctx.drawImage(small, x, y + CAPTION, zoom * width, zoom * height);
  });
  return canvas.toBuffer('image/png');
}
