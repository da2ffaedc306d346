// Calls a user's JavaScript function. Our loop is written out beside it, with the function's own
// name in the call, so that V8 inlines a kernel of one point as it would into the user's own loop.
import type { Grid, Kernel } from '../../contract.js';
import {
  argumentsOf,
  type Call,
  NUMBERS,
  numbersOf,
  type Params,
  shapeOf,
  type Syntax,
  takes,
} from '../call.js';
import { encode } from '../values.js';

export const literal: Syntax['literal'] = (value) =>
  typeof value === 'number' || /^(true|false|null|[-+]?[\d.]+(e[-+]?\d+)?)$/.test(value)
    ? String(value)
    : JSON.stringify(value);

const SYNTAX: Syntax = {
  variable: (name) => `mb_${name}`,
  either: (julia, mandelbrot) => `(mb_is_julia ? ${julia} : ${mandelbrot})`,
  two(re, im, { kind, fields }) {
    if (fields) return `{ ${fields[0]}: ${re}, ${fields[1]}: ${im} }`;
    // The function only passes the point on, so it gets every usual name.
    return kind === 'pair'
      ? `[${re}, ${im}]`
      : `{ x: ${re}, y: ${im}, re: ${re}, im: ${im}, real: ${re}, imag: ${im} }`;
  },
  literal,
};

interface Inputs extends ReturnType<typeof numbersOf> {
  readonly res: Float64Array;
  readonly ims: Float64Array;
  readonly counts: Float64Array;
  readonly precision: string;
}

export interface Driver {
  /** The arrays of points that the function takes, by the place of their argument. */
  arrays(inputs: Inputs): unknown[];
  call(inputs: Inputs, arrays: unknown[]): unknown;
}

/** Marks a point that was given a colour. NaN will not do: a kernel may use it for "outside". */
const COLOUR = -Number.MAX_VALUE;

/** The text of an expression whose value is a Driver. */
export function driverOf(call: Call, params: Params): string {
  const { name, parameters } = call.signature;
  const inputs = `{ ${[...NUMBERS, 'res', 'ims', 'counts', 'precision'].map((key) => `${key}: mb_${key}`).join(', ')} }`;
  const eachPixel = (body: string): string => `
    for (let mb_row = 0, mb_p = 0; mb_row < mb_height; mb_row++) {
      const mb_im = mb_ims[mb_row];
      for (let mb_column = 0; mb_column < mb_width; mb_column++, mb_p++) {
        const mb_re = mb_res[mb_column];
        ${body}
      }
    }`;
  const fills: string[] = [];
  const args = argumentsOf(call, params, SYNTAX).map((text = 'undefined', k) => {
    if (parameters[k].kind !== 'array' || !/^(c|z|re|im)(_re|_im)?$/.test(call.args[k]))
      return text;
    const axis = takes(call, 'width') && /(re|im)$/.exec(call.args[k])?.[1];
    fills.push(
      `mb_arrays[${k}] = ${axis ? `mb_${axis}s.slice();` : `[]; ${eachPixel(`mb_arrays[${k}].push(${text});`)}`}`,
    );
    return `mb_arrays[${k}]`;
  });
  const invocation = `${name}(${args.join(', ')})`;
  const body =
    shapeOf(call) === 'point'
      ? eachPixel(`mb_counts[mb_p] = mb_number(${invocation});`)
      : `return ${invocation};`;
  return `(() => {
    const mb_number = (value) => typeof value === 'object' && value ? (${String(numberIn)})(value) ?? ${COLOUR} : value ?? NaN;
    return {
      arrays(${inputs}) { const mb_arrays = []; ${fills.join('\n')} return mb_arrays; },
      call(${inputs}, mb_arrays) { ${body} },
    };
  })()`;
}

/**
 * The count among several results of one point, such as [n, isInside]. A colour has none.
 * Its text is copied into the driver, so it may use nothing else in this file.
 */
function numberIn(result: object): number | undefined {
  const whole = Object.values(result).filter(Number.isInteger);
  return whole.length === 1 || (whole.length === 2 && Array.isArray(result) && result.length === 2)
    ? (whole[0] as number)
    : undefined;
}

const isLazy = (value: unknown): value is Iterable<unknown> =>
  typeof (value as Iterator<unknown> | undefined)?.next === 'function';

function flatten(picture: unknown): unknown[] {
  const items = Array.from(picture as ArrayLike<unknown>);
  return typeof items[0] === 'object' && items[0]
    ? items.flatMap((row) => Array.from(row as ArrayLike<unknown>))
    : items;
}

export function kernelOf(driver: Driver, call: Call, threads: number): Kernel {
  let [inputs, arrays, result]: [Inputs?, unknown[]?, unknown?] = [];
  const keep = (value: unknown): void => void (result = isLazy(value) ? [...value] : value);
  return {
    compute() {
      const value = driver.call(inputs!, arrays!);
      return value instanceof Promise ? value.then(keep) : keep(value);
    },
    outsideClock: {
      prepare(grid: Grid) {
        const numbers = numbersOf(grid, threads);
        const counts =
          inputs?.counts.length === numbers.pixels
            ? inputs.counts.fill(0)
            : new Float64Array(numbers.pixels);
        inputs = { ...numbers, res: grid.re, ims: grid.im, counts, precision: grid.precision };
        [arrays, result] = [driver.arrays(inputs), undefined];
      },
      collect(counts) {
        const isFilled = shapeOf(call) === 'point' || takes(call, 'counts');
        const values = isFilled ? inputs!.counts : flatten(result ?? []);
        const hasColours = values.length === 4 * counts.length || values.includes(COLOUR);
        if (values.length === 0 || hasColours) return void counts.fill(encode(NaN));
        if (values.length !== counts.length)
          throw new Error(
            `it gave ${values.length} values for ${counts.length} pixels: have it return one count for each`,
          );
        for (let p = 0; p < counts.length; p++) counts[p] = encode(Number(values[p] ?? NaN));
      },
    },
  };
}
