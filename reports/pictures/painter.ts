// Turns strips of counts into strips of pixels.
import { usableCores } from '../../system/cores.js';
import type { Relief } from './relief.js';
import { leveller, type Scale } from './scale.js';
import type { Strip } from '../../harness/render/strips.js';

export interface Colouring {
  readonly scale: Scale;
  readonly palette: Uint8Array;
  readonly smooth: boolean;
  readonly shade: boolean;
}

export interface Painter {
  /** With this, a pixel is one byte: its level. Without, it is red, green and blue. */
  readonly palette?: Uint8Array;
  paint(strip: Strip): Uint8Array | Promise<Uint8Array>;
  close?(): Promise<void>;
}

export async function openPainter(
  colouring: Colouring,
  maxIterations: number,
  signal?: AbortSignal,
): Promise<Painter> {
  if (!colouring.smooth && !colouring.shade) {
    const levelsOf = leveller(colouring.scale, maxIterations);
    return { palette: colouring.palette, paint: ({ counts }) => levelsOf(counts) };
  }
  const { Piscina } = await import('piscina');
  const threads = usableCores();
  const filename = new URL('relief.js', import.meta.url).href;
  const pool = new Piscina({ filename, minThreads: threads, maxThreads: threads, execArgv: [] });
  return {
    async paint({ grid, counts }) {
      const rgb = new Uint8ClampedArray(new SharedArrayBuffer(3 * counts.length));
      const nextRow = new Int32Array(new SharedArrayBuffer(4));
      const task: Relief = { ...colouring, grid, counts, rgb, nextRow };
      await Promise.all(Array.from({ length: threads }, () => pool.run(task, { signal })));
      return new Uint8Array(rgb.buffer);
    },
    close: () => pool.destroy(),
  };
}

export function toRgb(pixels: Uint8Array, { palette }: Painter): Uint8Array {
  if (!palette) return pixels;
  const rgb = new Uint8Array(3 * pixels.length);
  for (let p = 0; p < pixels.length; p++) {
    for (let channel = 0; channel < 3; channel++)
      rgb[3 * p + channel] = palette[3 * pixels[p] + channel];
  }
  return rgb;
}

/** For a grey map, any one channel. */
export function toGrey(pixels: Uint8Array, { palette }: Painter): Uint8Array {
  const grey = new Uint8Array(palette ? pixels.length : pixels.length / 3);
  for (let p = 0; p < grey.length; p++) grey[p] = palette ? palette[3 * pixels[p]] : pixels[3 * p];
  return grey;
}
