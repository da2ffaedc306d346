// Calls a user's JavaScript function. Our loop is written out beside it, with the function's own
// name in the call, so that V8 inlines a kernel of one point as it would into the user's own loop.
import type { Kernel } from '../../contract.js';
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
import { KernelFault, noPicture, overrun, type SentGrid } from '../pixels.js';
import { channelsIn, numberIn, pixelsIn } from './results.js';
import { invocationOf } from '../expression.js';

export const literal: Syntax['literal'] = (value) =>
  typeof value === 'number' || /^(true|false|null|[-+]?[\d.]+(e[-+]?\d+)?)$/.test(value)
    ? String(value)
    : JSON.stringify(value);

const SYNTAX: Syntax = {
  variable: (name) => `mb_${name}`,
  either: (julia, mandelbrot) => `(mb_is_julia ? ${julia} : ${mandelbrot})`,
  two(re, im, { kind, fields }) {
    if (fields) return `{ ${fields[0]}: ${re}, ${fields[1]}: ${im} }`;
    // The function only passes the point on, so we cannot see which keys it needs. It gets all the usual ones.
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
  readonly channels: number;
}

export interface Driver {
  /** The arrays of points that the function takes, by the place of their argument. */
  arrays(inputs: Inputs): unknown[];
  call(inputs: Inputs, arrays: unknown[]): unknown;
}

/** Marks a point that was given a colour where one number was expected. NaN will not do: a kernel may use it for "outside". */
const COLOUR = -Number.MAX_VALUE;

/** The text of an expression whose value is a Driver. */
export function driverOf(call: Call, params: Params): string {
  const { parameters } = call.signature;
  const inputs = `{ ${[...NUMBERS, 'res', 'ims', 'counts', 'precision', 'channels'].map((key) => `${key}: mb_${key}`).join(', ')} }`;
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
  // The words of an expression become variables, as it may use them in the short form { width, height }.
  const words = call.expression
    ? call.args.map((word, k) => `const ${word} = ${args[k]};`).join(' ')
    : '';
  const invocation = call.expression ?? invocationOf(call, args);
  const body =
    shapeOf(call) === 'point'
      ? `if (mb_channels === 1) ${eachPixel(`${words} mb_counts[mb_p] = mb_number(${invocation});`)}
         else ${eachPixel(`${words} mb_spread(${invocation}, mb_counts, mb_channels * mb_p, mb_channels);`)}`
      : `${words} return ${invocation};`;
  return `(() => {
    const mb_number = (value) => typeof value === 'number' ? value : (${String(numberIn)})(value) ?? ${COLOUR};
    const mb_spread = ${String(channelsIn)};
    return {
      arrays(${inputs}) { const mb_arrays = []; ${fills.join('\n')} return mb_arrays; },
      call(${inputs}, mb_arrays) { ${body} },
    };
  })()`;
}

const isLazy = (value: unknown): value is Iterable<unknown> =>
  typeof (value as Iterator<unknown> | undefined)?.next === 'function';

export function kernelOf(driver: Driver, call: Call, threads: number): Kernel {
  let [inputs, arrays, result]: [Inputs?, unknown[]?, unknown?] = [];
  let isProbe = false;
  const keep = (value: unknown): void => void (result = isLazy(value) ? [...value] : value);

  /** A typed array drops a write past its end in silence, so a probe also tries one with room for colours. */
  const needsMoreRoom = ({ pixels, channels }: Inputs): boolean => {
    const counts = new Float64Array(5 * pixels);
    try {
      if (driver.call({ ...inputs!, counts }, arrays!) instanceof Promise) return false;
    } catch {
      return false; // It goes by the length of its buffer.
    }
    const used = counts.findLastIndex((value) => value !== 0);
    return used > 1.1 * channels * pixels && used < 4 * pixels;
  };

  return {
    compute() {
      const value = driver.call(inputs!, arrays!);
      return value instanceof Promise ? value.then(keep) : keep(value);
    },
    outsideClock: {
      prepare(grid: SentGrid) {
        const [numbers, channels] = [numbersOf(grid, threads), grid.arrays?.channels ?? 1];
        const length = channels * numbers.pixels;
        const counts =
          inputs?.counts.length === length ? inputs.counts.fill(0) : new Float64Array(length);
        inputs = {
          ...numbers,
          res: grid.re,
          ims: grid.im,
          counts,
          precision: grid.precision,
          channels,
        };
        [arrays, result, isProbe] = [driver.arrays(inputs), undefined, !!grid.isProbe];
      },
    },
    pixels() {
      const { counts, channels, pixels } = inputs!;
      if (shapeOf(call) === 'point' && counts.includes(COLOUR))
        throw new KernelFault('no-picture', 'it gives neither a number nor a colour for a point');
      if (takes(call, 'counts') && isProbe && needsMoreRoom(inputs!)) throw overrun();
      if (shapeOf(call) === 'point' || takes(call, 'counts')) return { values: counts, channels };
      const values = pixelsIn(result);
      const own = values.length / pixels;
      if (![1, 3, 4].includes(own)) throw noPicture(values.length, pixels);
      return { values, channels: own };
    },
  };
}
