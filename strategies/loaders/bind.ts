// From a function's signature to the likeliest call, as far as its names and types tell.
import {
  type Call,
  DEFAULT,
  isWord,
  shapeOf,
  takes,
  takesPoints,
  VIEW_WORDS,
  type Word,
} from './call.js';
import { A_BUFFER, A_LIMIT, type Meaning, meaningsOf, NUMBERED_END, plainName } from './names.js';
import type { Parameter, Signature } from './survey.js';

/** In place of an argument whose meaning is unknown. */
export const UNKNOWN = '?';

const WHOLE: readonly Meaning[] = [
  'width',
  'height',
  'size',
  'iterations',
  'threads',
  'column',
  'row',
  'first_row',
  'row_count',
];
const COMPLEX: readonly Meaning[] = ['c', 'z', 'julia', 'center', 'extent'];
const PARTS: readonly Meaning[] = ['re', 'im', 'c_re', 'c_im', 'z_re', 'z_im'];

export function suits({ kind }: Parameter, meaning: Meaning): boolean {
  if (meaning === 'counts') return kind === 'array';
  if (kind === 'integer') return WHOLE.includes(meaning) || meaning === 'radius';
  if (kind === 'real')
    return !COMPLEX.includes(meaning) && !['iterations', 'column', 'row'].includes(meaning);
  if (kind === undefined || kind === 'object') return !kind;
  return (
    COMPLEX.includes(meaning) ||
    (kind !== 'complex' && meaning.endsWith('_range')) ||
    (kind === 'array' && PARTS.includes(meaning))
  );
}

function numberedEnd({ name }: Parameter, all: readonly Parameter[]): Word | undefined {
  const [, isRe, digit] = NUMBERED_END.exec(plainName(name)) ?? [];
  const has = (step: number): boolean =>
    all.some((other) => plainName(other.name) === plainName(name).slice(0, -1) + (+digit + step));
  const end = !digit ? undefined : has(1) ? 'min' : has(-1) ? 'max' : undefined;
  return end && `${isRe ? 're' : 'im'}_${end}`;
}

/** What each name says by itself, as far as its type allows. */
function byName({ parameters, returns }: Signature): (Meaning | undefined)[] {
  return parameters.map((parameter) => {
    const name = plainName(parameter.name);
    const isNumber = /^\d[\d *]*$/.test(parameter.fallback ?? '');
    const meaning = meaningsOf(name).find(
      (one) => suits(parameter, one) && !(isNumber && one === 'c'),
    );
    const mayBeFilled = parameter.kind === 'array' || (!parameter.kind && !meaning && !isNumber);
    const isInput = meaning && [...PARTS, 'z', 'c'].includes(meaning) && !A_BUFFER.test(name);
    if (mayBeFilled && !isInput && (parameter.isWritten || (!returns && A_BUFFER.test(name))))
      return 'counts';
    if (parameter.kind === 'integer' && /^[xy]$/.test(name)) return name === 'x' ? 'column' : 'row';
    const isGrid =
      parameters.filter((other) => /^r[12]$/.test(other.name) && other.kind === 'array').length ===
      2;
    return (
      (!isGrid && numberedEnd(parameter, parameters)) ||
      meaning ||
      (parameter.kind === 'complex' ? 'c' : undefined)
    );
  });
}

/** Settles the names that mean one thing or another, depending on the rest. */
function inContext(
  signature: Signature,
  meanings: (Meaning | undefined)[],
): (string | undefined)[] {
  const { parameters } = signature;
  const has = (...some: readonly string[]): boolean => meanings.some((m) => m && some.includes(m));
  const change = (from: Meaning, to: Meaning | undefined): void => {
    meanings = meanings.map((meaning) => (meaning === from ? to : meaning));
  };
  const hasArrays = parameters.some(({ kind }, k) => kind === 'array' && meanings[k] !== 'counts');
  if (has('re_step') && !has('re_min'))
    for (const axis of ['re', 'im'] as const) change(axis, `${axis}_min`);
  if (has('re') && has('c_re')) for (const axis of ['re', 'im'] as const) change(axis, `z_${axis}`);
  if (has('row_count') && !has('height')) change('row_count', 'height');
  // A function that draws a whole picture takes no point. Its c is a Julia set's, and its x and y a centre.
  if (has(...VIEW_WORDS, 'width', 'size', 'counts') && !hasArrays) {
    for (const part of ['', '_re', '_im'] as const) change(`c${part}`, `julia${part}`);
    const isPixel = has(...VIEW_WORDS) && has('re') && !has('counts');
    change('re', isPixel ? 'column' : undefined);
    change('im', isPixel ? 'row' : undefined);
  }
  const needsSize =
    !has(...PARTS, 'c', 'z', 'width', 'size') ||
    (hasArrays && !has('width', 'size') && parameters.some((p) => p.container === 'pointer'));
  const limits = parameters.flatMap(({ name }, k) =>
    !meanings[k] && A_LIMIT.test(plainName(name)) ? [k] : [],
  );
  for (const k of limits.toSorted(
    (a, b) => parameters[b].name.length - parameters[a].name.length,
  )) {
    const { name, kind, fallback } = parameters[k];
    const isShort = name.length === 1 || name === 'count';
    const isOnlySize = needsSize && !has('size') && limits.filter((n) => !meanings[n]).length === 1;
    if (isShort && isOnlySize && (has('iterations') || !has('counts'))) meanings[k] = 'size';
    else if (!isShort && (kind === 'real' || has('iterations')))
      meanings[k] = has('radius') ? undefined : 'radius';
    else if (!has('iterations') && (!isShort || limits.filter((n) => !meanings[n]).length === 1))
      meanings[k] =
        kind === 'integer' || /^(limit|max|n)$/i.test(name) || Number(fallback) > 16
          ? 'iterations'
          : undefined;
  }
  if (hasArrays && !has('width')) change('size', 'pixels');
  const twice = (meaning?: Meaning): boolean => meanings.filter((m) => m === meaning).length > 1;
  return meanings.map((m) =>
    twice(m) ? undefined : m === 'first_row' ? '0' : m === 'row_count' ? 'height' : m,
  );
}

/** An argument that a --param names may have any name. The call may hold UNKNOWN. */
export function bind(signature: Signature, swept: readonly string[] = []): Call {
  const args = inContext(signature, byName(signature)).map((word, k) => {
    const { name, fallback } = signature.parameters[k];
    return word ?? (fallback !== undefined ? DEFAULT : swept.includes(name) ? name : UNKNOWN);
  });
  return { signature, args };
}

/** Whether this is a word, a number, a --param or DEFAULT, and so needs no compiler to read it. */
export function isPlainArgument(arg: string, swept: readonly string[]): boolean {
  return (
    isWord(arg) ||
    arg === DEFAULT ||
    swept.includes(arg) ||
    /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(arg)
  );
}

/** A call that the user has spelt with plain arguments. Throws if it does not suit the function. */
export function bindSpelt(signature: Signature, given: readonly string[]): Call {
  const { name, parameters } = signature;
  const args = parameters.map((_, k) => given[k] ?? DEFAULT);
  const isLacking = parameters.some(
    ({ fallback }, k) => args[k] === DEFAULT && fallback === undefined,
  );
  if (isLacking || given.length > parameters.length)
    throw new Error(
      `${name} takes (${parameters.map((p) => p.name).join(', ')}): give an argument for each`,
    );
  return { signature, args };
}

const TOGETHER: readonly (readonly Word[])[] = [
  ['re', 'im'],
  ['c_re', 'c_im'],
  ['z_re', 'z_im'],
  ['julia_re', 'julia_im'],
  ['column', 'row'],
  ['re_min', 'im_min'],
  ['re_max', 'im_max'],
  ['re_step', 'im_step'],
  ['re_range', 'im_range'],
  ['center', 'extent'],
];

/** Why a call whose arguments are all known cannot make a picture. */
export function whyNoPicture(call: Call): string | undefined {
  const { returns, parameters } = call.signature;
  const half = TOGETHER.find(([a, b]) => takes(call, a) !== takes(call, b));
  if (half) return `it takes only one of ${half.join(' and ')}`;
  if (takes(call, 're_min') !== takes(call, 're_max', 're_step'))
    return 'it takes only a corner of the view';
  if (!returns && (!takes(call, 'counts') || shapeOf(call) === 'point'))
    return 'it returns nothing, and fills no buffer';
  const bufferKnowsItsSize =
    takes(call, 'counts') && parameters.every((p) => p.container !== 'pointer');
  const hasSize =
    takes(call, 'size') || (takes(call, 'width') && takes(call, 'height')) || bufferKnowsItsSize;
  return takesPoints(call) || hasSize
    ? undefined
    : 'it takes neither a point nor the size of a picture';
}

/** The names that --param can give a value to, of the call's own arguments. */
export function sweepableIn({ signature, args }: Call): string[] {
  return args.flatMap((arg, k) =>
    isWord(arg) ? [] : /^[a-z]/i.test(arg) ? [arg] : [signature.parameters[k].name],
  );
}
