// A canvas with a font of our own, so that text renders on a machine that has none.
import { createRequire } from 'node:module';
import { GlobalFonts } from 'canvas';

const { resolve } = createRequire(import.meta.url);
// Given one name for both, the canvas draws all text in whichever came last.
GlobalFonts.registerFromPath(resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'), 'Own Sans');
GlobalFonts.registerFromPath(resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf'), 'Own Bold');

export {
  type Canvas,
  createCanvas,
  PDFDocument,
  type SKRSContext2D as Context,
  SvgExportFlag,
} from 'canvas';
