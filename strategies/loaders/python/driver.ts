// A call in Python's own words, for calls.py. A kernel of one point in Cython gets its loop here.
import {
  argumentsOf,
  type Call,
  NUMBERS,
  type Params,
  shapeOf,
  type Syntax,
  takes,
  WHOLE_NUMBERS,
} from '../call.js';
import { type Arrays, CHANNELS } from '../pixels.js';
import { invocationOf, type KindsOf } from '../expression.js';

export const literal: Syntax['literal'] = (value) => {
  if (typeof value === 'number' || /^(True|False|None|[-+]?[\d.]+(e[-+]?\d+)?)$/.test(value))
    return String(value);
  return /^(true|false)$/.test(value)
    ? value[0].toUpperCase() + value.slice(1)
    : JSON.stringify(value);
};

const SYNTAX: Syntax = {
  variable: (name) => `mb_${name}`,
  either: (julia, mandelbrot) => `(${julia} + 0 * mb_re if mb_is_julia else ${mandelbrot})`,
  two(re, im, { kind, fields }) {
    if (fields) return `mb_pair(${fields[0]}=${re}, ${fields[1]}=${im})`;
    return kind === 'pair' ? `(${re}, ${im})` : `mb_complex(${re}, ${im})`;
  },
  literal,
};

/** After an argument that keeps its default, the others go by their names. */
function invocation(call: Call, texts: readonly (string | undefined)[]): string {
  const args = texts.flatMap((text, k) => {
    const { name, isKeywordOnly } = call.signature.parameters[k];
    const needsName = !call.expression && (isKeywordOnly || texts.slice(0, k).includes(undefined));
    return text === undefined ? [] : [needsName ? `${name}=${text}` : text];
  });
  return invocationOf(call, args);
}

/** A loop over pixels runs `inline`. Any other call gets its `values` before the clock starts, as mb_0 and so on. */
export function describeCall(call: Call, params: Params): object {
  const texts = argumentsOf(call, params, SYNTAX);
  return {
    shape: shapeOf(call),
    inline: invocation(call, texts),
    values: texts.map((text) => text ?? 'None'),
    invocation: invocation(
      call,
      texts.map((text, k) => text && `mb_${k}`),
    ),
  };
}

/** NumPy code would also run on one point at a time, but far more slowly. So arrays are tried first. */
export const kindsOf: KindsOf = (word, { spelt }) =>
  word === 'counts'
    ? [{ kind: 'array' }]
    : spelt!.neededCode.includes('numpy')
      ? [{ kind: 'array' }, {}]
      : [{}];

const DTYPES = ['int32', 'int64', 'float64', 'uint32', 'uint16', 'uint8', 'float32'];

/** A type for the buffer matters to Numba and Cython, which refuse the others. Fractions need a wide one. */
export function arraysFor(call: Call): Arrays[] {
  const layouts: Arrays['points'][] =
    shapeOf(call) === 'points' ? ['axes', 'mesh', 'flat'] : [undefined];
  if (!takes(call, 'counts')) return layouts.map((points) => ({ channels: 1, points }));
  return CHANNELS.flatMap((channels) =>
    (channels === 1 ? DTYPES : ['uint8', 'float64', 'int32']).flatMap((dtype) =>
      (['rows', 'columns', 'flat'] as const).flatMap((order) =>
        layouts.map((points) => ({ channels, points, order, dtype })),
      ),
    ),
  );
}

export function cythonLoop(call: Call, params: Params): string {
  if (shapeOf(call) !== 'point') return '';
  const isWhole = (name: string): boolean => (WHOLE_NUMBERS as readonly string[]).includes(name);
  const typed = NUMBERS.map((name) => `${isWhole(name) ? 'int' : 'double'} mb_${name}`);
  const syntax: Syntax = {
    ...SYNTAX,
    two: (re, im, p) =>
      p.kind === 'complex'
        ? `(${re} + 1j * ${im})`
        : SYNTAX.two(re, im, p).replace('mb_complex', 'complex'),
  };
  return `
cimport cython

@cython.boundscheck(False)
@cython.wraparound(False)
def mandelbench_loop(double[::1] mb_res, double[::1] mb_ims, double[:, ::1] mb_counts, ${typed.join(', ')}):
    cdef int mb_row, mb_column
    cdef double mb_re, mb_im
    for mb_row in range(mb_height):
        mb_im = mb_ims[mb_row]
        for mb_column in range(mb_width):
            mb_re = mb_res[mb_column]
            mb_counts[mb_row, mb_column] = ${invocation(call, argumentsOf(call, params, syntax))}
    return mb_counts
`;
}
