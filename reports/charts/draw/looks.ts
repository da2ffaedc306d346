// Colours, markers and dashes. No sixteen colours are distinct to every reader, so colour never
// stands alone: each strategy also has its own pair of marker and dash, and its name at its line.
import type { PointStyle } from 'chart.js';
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

// From the colour-blind-safe palettes of Okabe and Ito, and of Paul Tol.
const COLOURS = [
  ...['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#332288', '#999933'],
  ...['#882255', '#44aa99', '#cc6677', '#117733', '#aa4499', '#cc3311', '#666666', '#997700'],
];
const MARKERS: PointStyle[] = ['circle', 'rect', 'triangle', 'rectRot', 'crossRot'];
const DASHES = [[], [7, 3], [2, 2], [9, 3, 2, 3]];

export function colourOf(look: Look | undefined, theme: Theme, opacity = 1): string {
  const hex = look ? COLOURS[look.index % COLOURS.length] : theme.faint;
  const channels = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  const tinted = channels.map((value) => Math.round(value + (255 - value) * theme.tint));
  return `rgba(${tinted.join(', ')}, ${opacity})`;
}

export function markerOf({ index, variant = 0 }: Look = { index: 0 }): PointStyle {
  return MARKERS[(index + Math.floor(variant / DASHES.length)) % MARKERS.length];
}

export function dashOf({ index, variant = 0 }: Look = { index: 0 }): number[] {
  return DASHES[(Math.floor(index / MARKERS.length) + variant) % DASHES.length];
}
