// Colours, markers and dashes. Colour never stands alone, as it may be printed in grey: within its
// family each strategy has a marker of its own, and its name stands at its line or bar.
import type { PointStyle } from 'chart.js';
import type { Family } from '../families.js';
import type { Look } from '../model.js';

export interface Theme {
  readonly paper: string;
  readonly ink: string;
  readonly faint: string;
  readonly grid: string;
  /** The share of white that is mixed into the strategies' colours. */
  readonly tint: number;
}

export const LIGHT: Theme = {
  paper: '#ffffff',
  ink: '#1c1e21',
  faint: '#5b616b',
  grid: '#e3e5e8',
  tint: 0,
};
export const DARK: Theme = {
  paper: '#16181c',
  ink: '#e6e8eb',
  faint: '#a3a9b3',
  grid: '#30343b',
  tint: 0.3,
};

/** The first is what reports/canvas.ts registers. The others are for browsers. */
export const FONT = '"Own Sans", "DejaVu Sans", Verdana, sans-serif';

// The user's own kernels get a strong colour each. Neighbours are dark and light in turn, so that they differ in grey.
const OWN = [
  '#a50f26',
  '#f09a1a',
  '#0b3c8c',
  '#19b5c8',
  '#17662e',
  '#ee6fb0',
  '#542788',
  '#9bbf1c',
];

// After the colour-blind-safe palettes of Paul Tol.
const COLOURS: Record<Exclude<Family, 'own'>, string> = {
  scalar: '#8c96a3',
  arrays: '#c9a227',
  shortcuts: '#44aa99',
  parallel: '#5fa8dc',
  vectors: '#4a6fb5',
  gpu: '#b58cc4',
};
const MARKERS: PointStyle[] = [
  'circle',
  'rect',
  'triangle',
  'rectRot',
  'crossRot',
  'star',
  'cross',
  'rectRounded',
];
const DASHES = [[], [7, 3], [2, 2], [9, 3, 2, 3]];

export function colourOf(look: Look | undefined, theme: Theme, opacity = 1): string {
  const hex = !look
    ? theme.faint
    : look.family === 'own'
      ? OWN[look.index % OWN.length]
      : COLOURS[look.family];
  const channels = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  const tinted = channels.map((value) => Math.round(value + (255 - value) * theme.tint));
  return `rgba(${tinted.join(', ')}, ${opacity})`;
}

export function markerOf({ index, variant = 0 }: Omit<Look, 'family'> = { index: 0 }): PointStyle {
  return MARKERS[(index + Math.floor(variant / DASHES.length)) % MARKERS.length];
}

export function dashOf({ index, variant = 0 }: Omit<Look, 'family'> = { index: 0 }): number[] {
  return DASHES[(Math.floor(index / MARKERS.length) + variant) % DASHES.length];
}
