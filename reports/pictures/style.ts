// How the user wants a picture to look, checked before any work.
import { extname } from 'node:path';
import { choiceOf, numberIn, refuse } from '../../harness/settings/values.js';
import { InputError } from '../../system/errors.js';
import { type MapName, MAPS } from './maps.js';
import { type Scale, SCALES } from './scale.js';

const FORMATS = ['png', 'npy', 'pgm', 'pbm'] as const;

export interface StyleFlags {
  readonly colormap?: string;
  readonly scale?: string;
  readonly gamma?: string;
  readonly smooth?: boolean;
  readonly shade?: boolean;
  readonly axes?: boolean;
}

export interface Style {
  readonly format: (typeof FORMATS)[number];
  readonly map: MapName;
  readonly scale: Scale['kind'];
  readonly gamma: number;
  readonly smooth: boolean;
  readonly shade: boolean;
  readonly axes: boolean;
}

const HEEDED: Record<Style['format'], readonly (keyof StyleFlags)[]> = {
  png: ['colormap', 'scale', 'gamma', 'smooth', 'shade', 'axes'],
  pgm: ['scale', 'gamma', 'smooth', 'shade'],
  npy: [],
  pbm: [],
};

/** A cube root is best typed as 1/3. */
function gammaOf(text: string): number {
  const [, above, below] = /^\s*(\d+)\s*\/\s*([1-9]\d*)\s*$/.exec(text) ?? [];
  return numberIn('gamma', above ? Number(above) / Number(below) : text, 0.01, 100);
}

export function styleOf(file: string, flags: StyleFlags): Style {
  const format =
    FORMATS.find((ending) => extname(file).toLowerCase() === `.${ending}`) ??
    refuse('out', file, 'a file name that ends in .png, .npy, .pgm or .pbm');
  const usualMap = format === 'pgm' ? 'grey' : 'inferno';
  const map = choiceOf('colour map', (flags.colormap ?? usualMap).replace(/^gray$/i, 'grey'), MAPS);
  const given = {
    ...flags,
    colormap: format === 'pgm' && map === 'grey' ? undefined : flags.colormap,
  };
  const idle = HEEDED.png.find((name) => given[name] && !HEEDED[format].includes(name));
  if (idle)
    throw new InputError(
      `--${idle} has no meaning for a .${format} file: leave it out, or write a .png.`,
    );
  const scale = choiceOf(
    'scale',
    flags.scale ?? (flags.gamma === undefined ? 'log' : 'power'),
    SCALES,
  );
  if (flags.gamma !== undefined && scale !== 'power')
    throw new InputError(
      `--gamma belongs to the power scale, not to ${scale}: leave one of them out.`,
    );
  return {
    format,
    map,
    scale,
    gamma: gammaOf(flags.gamma ?? '0.3'),
    smooth: !!flags.smooth,
    shade: !!flags.shade,
    axes: !!flags.axes,
  };
}
