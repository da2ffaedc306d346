// A canvas with a font of our own, so that text renders on a machine that has none.
import { createRequire } from 'node:module';
import { GlobalFonts } from 'canvas';

const { resolve } = createRequire(import.meta.url);
for (const file of ['DejaVuSans.ttf', 'DejaVuSans-Bold.ttf'])
  GlobalFonts.registerFromPath(resolve(`dejavu-fonts-ttf/ttf/${file}`), 'DejaVu Sans');

export { type Canvas, createCanvas, type SKRSContext2D as Context, SvgExportFlag } from 'canvas';
