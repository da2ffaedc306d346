// Smoothing and shading. Both need z at the escape, which kernels do not give, so this pass follows
// each escaped orbit again. A pixel depends on nothing but its own orbit, so strips leave no seam.
import type { Grid } from '../../strategies/contract.js';
import { placeOn, type Scale } from './scale.js';

/** So far out, each step squares |z| all but exactly, and the fraction joins up between bands. */
const FAR = 1e4;
const EXTRA_STEPS = 64;
/** The light comes from the top left. The higher it stands, the softer the relief. */
const LIGHT = { re: -Math.SQRT1_2, im: Math.SQRT1_2, height: 1.3 };

export interface Relief {
  readonly grid: Grid;
  readonly counts: Uint32Array;
  readonly scale: Scale;
  readonly palette: Uint8Array;
  readonly smooth: boolean;
  readonly shade: boolean;
  /** Shared, like the counts. */
  readonly rgb: Uint8ClampedArray;
  readonly nextRow: Int32Array;
}

export interface Escape {
  /** The count with its fraction. */
  count: number;
  /** How squarely the ground faces the light, from −1 to 1. */
  facing: number;
}

export function followEscape(
  grid: Grid,
  re: number,
  im: number,
  count: number,
  escape: Escape,
): void {
  const { julia, radius } = grid;
  const cRe = julia ? julia.re : re;
  const cIm = julia ? julia.im : im;
  const far = Math.max(FAR, radius);
  let [x, y] = julia ? [re, im] : [0, 0];
  // dz is the derivative of z by the pixel. Only its direction matters, so it may be scaled down.
  let [dx, dy, unit] = julia ? [1, 0, 0] : [0, 0, 1];
  let k = 0;
  for (; k < count + EXTRA_STEPS && x * x + y * y <= far * far; k++) {
    const nextDx = 2 * (x * dx - y * dy) + unit;
    dy = 2 * (x * dy + y * dx);
    dx = nextDx;
    if (dx * dx + dy * dy > 1e200) {
      dx *= 1e-100;
      dy *= 1e-100;
      unit *= 1e-100;
    }
    const nextX = x * x - y * y + cRe;
    y = 2 * x * y + cIm;
    x = nextX;
  }
  // An orbit that escaped only by f32's rounding may stay here, and keeps its whole count.
  const size2 = x * x + y * y;
  const hasLeft = size2 > far * far;
  escape.count = hasLeft ? k + 1 - Math.log2(Math.log(size2) / Math.log(radius * radius)) : count;
  // The count falls fastest in the direction of z / dz.
  const downRe = x * dx + y * dy;
  const downIm = y * dx - x * dy;
  escape.facing =
    (hasLeft && (downRe * LIGHT.re + downIm * LIGHT.im) / Math.hypot(downRe, downIm)) || 0;
}

/** Paints rows until none is left. Several threads may do so at once. */
export default function paintRows({
  grid,
  counts,
  scale,
  palette,
  smooth,
  shade,
  rgb,
  nextRow,
}: Relief): void {
  const { re, im, maxIterations } = grid;
  const escape = { count: 0.5, facing: 0.5 };
  for (let j; (j = Atomics.add(nextRow, 0, 1)) < im.length;) {
    for (let i = 0, p = j * re.length; i < re.length; i++, p++) {
      if (counts[p] >= maxIterations) continue;
      followEscape(grid, re[i], im[j], counts[p], escape);
      const level = 1 + 254 * placeOn(scale, smooth ? escape.count : counts[p]);
      const below = Math.min(254, Math.floor(level));
      const lit = shade ? (LIGHT.height + escape.facing) / (LIGHT.height + 1) : 0;
      const [gain, gleam] = shade ? [0.38 + 0.72 * lit, 26 * lit ** 8] : [1, 0];
      for (let channel = 0; channel < 3; channel++) {
        const from = palette[3 * below + channel];
        const colour = from + (level - below) * (palette[3 * below + 3 + channel] - from);
        rgb[3 * p + channel] = gain * colour + gleam;
      }
    }
  }
}
