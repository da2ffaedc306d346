// Colour maps, as tables of red, green and blue.
import type * as Chromatic from 'd3-scale-chromatic';

type Ramp = (t: number, library: typeof Chromatic) => number[];

const fromHex =
  (name: 'Inferno' | 'Magma' | 'Viridis'): Ramp =>
  (t, library) =>
    [1, 3, 5].map((at) => parseInt(library[`interpolate${name}`](t).slice(at, at + 2), 16));

const rising = (t: number, from: number, to: number): number =>
  255 * Math.min(1, Math.max(0, (t - from) / (to - from)));

const RAMPS = {
  inferno: fromHex('Inferno'),
  magma: fromHex('Magma'),
  viridis: fromHex('Viridis'),
  hot: (t) => [rising(t, -0.02, 0.37), rising(t, 0.37, 0.75), rising(t, 0.75, 1)],
  // It stays light, so that it prints well, and so that the dark pixels are exactly the set.
  grey: (t) => Array<number>(3).fill(255 - 127 * t),
} satisfies Record<string, Ramp>;

export type MapName = keyof typeof RAMPS;
export const MAPS = Object.keys(RAMPS) as MapName[];

/** 256 colours. Level 0 is black, for bounded pixels, and levels 1 to 255 are the map. */
export async function paletteOf(name: MapName): Promise<Uint8Array> {
  const library = await import('d3-scale-chromatic'); // a hundred modules, which raw counts do without
  const ramp = Array.from({ length: 255 }, (_, k) => RAMPS[name](k / 254, library).map(Math.round));
  return Uint8Array.from([0, 0, 0, ...ramp.flat()]);
}
