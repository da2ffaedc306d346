// The description of a call: which of a function's arguments gets what. Every language's loader
// makes its calls from this.
import type { Grid } from '../contract.js';
import type { Parameter, Signature } from './survey.js';

/** The words for what differs from pixel to pixel. */
export const POINT_WORDS = [
  'c',
  'z',
  're',
  'im',
  'c_re',
  'c_im',
  'z_re',
  'z_im',
  'column',
  'row',
] as const;

export const VIEW_WORDS = [
  're_min',
  're_max',
  'im_min',
  'im_max',
  're_step',
  'im_step',
  're_range',
  'im_range',
  'center',
  'extent',
] as const;

export const WORDS = [
  ...POINT_WORDS,
  ...VIEW_WORDS,
  ...(['julia', 'julia_re', 'julia_im', 'width', 'height', 'size', 'pixels'] as const),
  ...(['iterations', 'radius', 'threads', 'precision', 'counts'] as const),
] as const;

export type Word = (typeof WORDS)[number];

/** In place of an argument that keeps its default value. */
export const DEFAULT = '_';

export type Params = Readonly<Record<string, string | number>>;

export interface Call {
  readonly signature: Signature;
  /** For each parameter: a word, a number, the name of a --param, or DEFAULT. */
  readonly args: readonly string[];
  /** The user's own spelling, in the file's language. Its variables are the parameters. */
  readonly expression?: string;
}

export function isWord(text: string): text is Word {
  return (WORDS as readonly string[]).includes(text);
}

export function takes({ args }: Call, ...words: Word[]): boolean {
  return words.some((word) => args.includes(word));
}

/**
 * point   one call for each pixel, from a loop that we write in its language
 * points  one call, with arrays of the points
 * picture one call, which works out the points itself
 */
export type Shape = 'point' | 'points' | 'picture';

export function shapeOf({ args, signature }: Call): Shape {
  const own = signature.parameters.filter((_, k) =>
    (POINT_WORDS as readonly string[]).includes(args[k]),
  );
  return own.length === 0
    ? 'picture'
    : own.some(({ kind }) => kind === 'array')
      ? 'points'
      : 'point';
}

/** Whether it is given coordinates, and so has no axes of its own. */
export function takesPoints(call: Call): boolean {
  return takes(call, 'c', 'z', 're', 'c_re', 'z_re');
}

function takesBothOfZAndC(call: Call): boolean {
  return takes(call, 'z', 'z_re') && takes(call, 'c', 'c_re');
}

/** Which sets its arguments can describe. With neither z nor a constant, that is the Mandelbrot set. */
export function setsOf(call: Call): 'mandelbrot' | 'julia' | 'both' {
  return takes(call, 'julia', 'julia_re')
    ? 'julia'
    : takesBothOfZAndC(call)
      ? 'both'
      : 'mandelbrot';
}

/** As it would be typed after "FILE:". */
export function spellingOf({ signature, args, expression }: Call): string {
  return expression ?? `${signature.name}(${args.join(', ')})`;
}

/** The numbers that a call is made from, by the names that our loops give them. */
export function numbersOf(grid: Grid, threads: number): Record<(typeof NUMBERS)[number], number> {
  const { re, im, julia } = grid;
  const [re_min, re_max, im_min, im_max] = [re[0], re.at(-1)!, im.at(-1)!, im[0]];
  return {
    ...{ width: re.length, height: im.length, pixels: re.length * im.length },
    ...{ iterations: grid.maxIterations, threads, is_julia: julia ? 1 : 0 },
    ...{ re_min, re_max, im_min, im_max, radius: grid.radius },
    re_step: (re_max - re_min) / Math.max(1, re.length - 1),
    im_step: (im_max - im_min) / Math.max(1, im.length - 1),
    ...{ julia_re: julia?.re ?? 0, julia_im: julia?.im ?? 0 },
  };
}

export const WHOLE_NUMBERS = [
  'width',
  'height',
  'pixels',
  'iterations',
  'threads',
  'is_julia',
] as const;

export const NUMBERS = [
  ...WHOLE_NUMBERS,
  ...(['re_min', 're_max', 'im_min', 'im_max', 're_step', 'im_step'] as const),
  ...(['radius', 'julia_re', 'julia_im'] as const),
] as const;

/** How a language spells the parts of an argument. */
export interface Syntax {
  /** One of NUMBERS, or re, im, column, row, counts or precision. */
  variable(name: string, parameter: Parameter): string;
  /** The first for a Julia set, and the second for the Mandelbrot set. */
  either(julia: string, mandelbrot: string): string;
  /** Two numbers as one value: a complex number, or the pair that the parameter wants. */
  two(first: string, second: string, parameter: Parameter): string;
  literal(value: string | number): string;
}

/** The source text of each argument, or nothing where it keeps its default. */
export function argumentsOf(call: Call, params: Params, syntax: Syntax): (string | undefined)[] {
  return call.signature.parameters.map((parameter, k) => {
    const spell = (word: string): string => {
      if (word === 'size') return spell('width');
      if (word === 'center' || word === 'extent') {
        const [re, im] = ['re', 'im'].map((axis) => {
          const [low, high] = [spell(`${axis}_min`), spell(`${axis}_max`)];
          return word === 'center' ? `((${low} + ${high}) / 2)` : `(${high} - ${low})`;
        });
        return syntax.two(re, im, parameter);
      }
      const [, what, part] = /^(c|z|julia|re|im)(?:_(re|im|range))?$/.exec(word) ?? [];
      if (part === 'range')
        return syntax.two(spell(`${what}_min`), spell(`${what}_max`), {
          ...parameter,
          kind: 'pair',
        });
      if (/^(c|z|julia)$/.test(word))
        return syntax.two(spell(`${word}_re`), spell(`${word}_im`), parameter);
      if (!part || what === 'julia') return syntax.variable(word, parameter);
      if (!takesBothOfZAndC(call)) return spell(part);
      return what === 'c'
        ? syntax.either(spell(`julia_${part}`), spell(part))
        : syntax.either(spell(part), `0 * ${spell(part)}`);
    };
    const word = call.args[k];
    if (isWord(word)) return spell(word);
    const name = Object.hasOwn(params, word) ? word : parameter.name;
    if (Object.hasOwn(params, name)) return syntax.literal(params[name]);
    return word === DEFAULT ? undefined : word;
  });
}
