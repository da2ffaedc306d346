// A canvas with a font of our own, so that text renders on a machine that has none.
import { createRequire } from 'node:module';
import type * as Library from '@napi-rs/canvas';

// When `import` fails on a CommonJS package, Node 20 throws the error again where none can catch it.
const require = createRequire(import.meta.url);
const library = require('@napi-rs/canvas') as typeof Library;

// Given one name for both, the canvas draws all text in whichever came last.
for (const [file, name] of [
  ['DejaVuSans', 'Own Sans'],
  ['DejaVuSans-Bold', 'Own Bold'],
])
  library.GlobalFonts.registerFromPath(require.resolve(`dejavu-fonts-ttf/ttf/${file}.ttf`), name);

export const { createCanvas, PDFDocument, SvgExportFlag } = library;
export type { Canvas, SKRSContext2D as Context } from '@napi-rs/canvas';
