import type { Precision } from '../../strategies/contract.js';

export type Pair = readonly [number, number];

/** A window on the plane, by its bounds or by its centre. */
export type Window =
  | { readonly re: Pair; readonly im: Pair; readonly halfOpen: boolean }
  | { readonly center: Pair; readonly extent: Pair };

export type View = Window & { readonly radius: number; readonly julia?: Pair };

/** All that a grid is made from, but for the precision. */
export interface Picture {
  readonly view: View;
  readonly width: number;
  readonly height: number;
  readonly maxIterations: number;
}

export interface Scene extends Picture {
  readonly name: string;
}

export const PRECISIONS: readonly Precision[] = ['f64', 'f32'];

function scene(
  name: string,
  [width, height]: Pair,
  maxIterations: number,
  view: Window & Partial<View>,
): Scene {
  return { name, width, height, maxIterations, view: { radius: 2, ...view } };
}

export const SCENES: readonly Scene[] = [
  scene('classic', [1000, 1000], 80, { re: [-2, 0.5], im: [-1.2, 1.2], halfOpen: false }),
  scene('overview', [256, 256], 256, { center: [-0.8, 0], extent: [3, 3] }),
  scene('zoom', [1024, 1024], 1024, { center: [-1.1195, 0.2718], extent: [0.005, 0.005] }),
  scene('wide-radius', [541, 521], 100, {
    re: [-2.1, 0.6],
    im: [-1.3, 1.3],
    halfOpen: false,
    radius: 5,
  }),
  scene('julia', [512, 512], 100, {
    re: [-1.5, 1.5],
    im: [-1.5, 1.5],
    halfOpen: true,
    julia: [0.285, 0.01],
  }),
  scene('julia-wide', [1024, 768], 256, {
    center: [0, 0],
    extent: [4, 3],
    julia: [-1.1193, 0.2718],
  }),
  scene('game', [200, 200], 51, { re: [-1.5, 0.5], im: [-1, 1], halfOpen: true }),
];

const bounds = (re: Pair, im: Pair): Window => ({ re, im, halfOpen: false });

/** Small pictures on which kernels tend to go wrong. `verify` takes them when given no scene. */
export const AWKWARD_SCENES: readonly Scene[] = [
  scene('whole set', [160, 120], 80, bounds([-2, 0.5], [-1.2, 1.2])),
  scene('odd and lopsided', [37, 23], 1001, bounds([-1.75, 0.5], [-0.5, 0.875])),
  scene('odd and symmetric', [67, 45], 200, bounds([-2, 1], [-1, 1])),
  scene('off the axis', [96, 64], 1024, { center: [-1.1195, 0.2718], extent: [0.005, 0.005] }),
  scene('c = -2, on the radius', [1, 1], 50, { center: [-2, 0], extent: [1, 1] }),
  scene('one row', [131, 1], 100, bounds([-2.25, 1], [0.1, 0.2])),
  scene('one column', [1, 131], 100, bounds([-0.8, -0.7], [-1, 1.25])),
  scene('one iteration', [19, 9], 1, bounds([-3, 3], [-3, 3])),
  scene('long orbits', [13, 7], 70_000, bounds([0.2499, 0.2501], [-1e-7, 1e-7])),
  scene('wide radius', [54, 52], 100, { ...bounds([-2.1, 0.6], [-1.3, 1.3]), radius: 1000 }),
  scene('Julia set', [64, 48], 100, {
    re: [-1.5, 1.5],
    im: [-1.5, 1.5],
    halfOpen: true,
    julia: [0.285, 0.01],
  }),
  scene('orbits that come back', [801, 3], 40, {
    ...bounds([-2.4, 2.4], [-0.02, 0.02]),
    julia: [-2.1, 0],
  }),
];

/** The same text for equal views, whatever the order of their fields. */
export function viewKey(view: View): string {
  const window = 'center' in view ? [view.center, view.extent] : [view.re, view.im, view.halfOpen];
  return JSON.stringify([window, view.radius, view.julia]);
}

export function pictureKey({ view, width, height, maxIterations }: Picture): string {
  return `${viewKey(view)} ${width}x${height} ${maxIterations}`;
}

/** The picture at another width, in the same proportions. */
export function atWidth<P extends Picture>(picture: P, width: number): P {
  return {
    ...picture,
    width,
    height: Math.max(1, Math.round((width * picture.height) / picture.width)),
  };
}

/** The picture with its longer side cut to `side`, if it is longer than that. */
export function shrunkTo<P extends Picture>(picture: P, side: number): P {
  const scale = Math.min(1, side / Math.max(picture.width, picture.height));
  const shrink = (length: number): number => Math.max(1, Math.round(length * scale));
  return { ...picture, width: shrink(picture.width), height: shrink(picture.height) };
}
