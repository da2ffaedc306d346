// What people call the arguments of a kernel. Names are compared in lower case, without underscores.
import type { Word } from './call.js';

const RE = '(?:x|re|real|r|p|cx|cr|cre)';
const IM = '(?:y|im|imag|imaginary|i|q|cy|ci|cim)';
const LOW = '(?:min|start|lo|low|lower|from|begin|first|left|bottom)';
const HIGH = '(?:max|end|stop|hi|high|upper|to|last|right|top)';
const STEP = '(?:d|delta|step|inc|incr|increment)';
const MANY = '(?:n|num|nb|nr|numberof|total)';
const ITERATIONS = '(?:it|its|itr|itrs|iter|iters|iterate|iterations?|steps?|depth|dwell|loops?)';
const PICTURE =
  '(?:img|image|disp|display|screen|canvas|pixels|px|grid|picture|out|output|win|window)';

const either = (a: string, b: string): string => `${a}${b}|${b}${a}`;
const side = (axis: string, words: string): string =>
  `${PICTURE}?(?:${words})(?:px|pixels)?|${PICTURE}${axis}|${either(axis, `(?:${MANY}|res|resolution|size|dim|pixels|points|steps|count|len|samples)`)}`;

const PATTERNS: readonly [Word | 'first_row' | 'row_count', string][] = [
  ['re_min', `${either(RE, LOW)}|left|xa|xl`],
  ['re_max', `${either(RE, HIGH)}|right|xb|xr`],
  ['im_min', `${either(IM, LOW)}|bottom|ya`],
  ['im_max', `${either(IM, HIGH)}|top|yb`],
  ['re_step', either(RE, STEP)],
  ['im_step', either(IM, STEP)],
  ['re_range', `${RE}(?:range|lim|lims|limits|bounds|domain)`],
  ['im_range', `${IM}(?:range|lim|lims|limits|bounds|domain)`],
  ['first_row', either(LOW, 'row')],
  ['row_count', `${MANY}rows|rowcount|${either(HIGH, 'row')}`],
  ['width', `w|wid|maxcol(?:umn)?s?|${side('(?:x|re|real)', `w|width|${MANY}?col(?:umn)?s`)}`],
  ['height', `h|hei|maxrows?|${side('(?:y|im|imag)', 'h|height|n?rows')}`],
  [
    'size',
    `${PICTURE}?(?:size|res|resolution|dim|side|density)|${MANY}?(?:points|pixels|samples)|len|length`,
  ],
  [
    'iterations',
    `(?:max|maximum|${MANY}|max${MANY})?${ITERATIONS}(?:max|limit|count|num|cap)?|maxn|nmax|maxk|kmax|maxcount|countmax`,
  ],
  [
    'radius',
    '(?:escape|bailout|max)?(?:radius|rad)(?:2|sq|sqr|squared)?|horizon|bailout|escape|r|rmax|zmax|maxabs',
  ],
  [
    'threads',
    `(?:max|${MANY})?(?:threads?|processes|process|procs?|workers?|jobs|cores|cpus?)(?:count)?|np|nt`,
  ],
  ['precision', 'dtype|precision|floattype'],
  ['c_re', 'cx|cr|cre|creal|ca|realc|rec'],
  ['c_im', 'cy|ci|cim|cimag|cb|imagc|imc'],
  ['z_re', 'z0?(?:x|r|re|real)0?'],
  ['z_im', 'z0?(?:y|i|im|imag)0?'],
  ['re', '(?:x|re|real)(?:0|s|vals|values|coord|coords|part|axis)?|a|r1|r0'],
  ['im', '(?:y|im|imag|imaginary)(?:0|s|vals|values|coord|coords|part|axis)?|b|r2|i0'],
  ['column', 'px|col|column|pixelx|ix'],
  ['row', 'py|row|pixely|iy'],
  ['c', 'c|c0|cs|point|points|p|pt|pos|position|coord|coords|coordinate|grid|plane|mesh|number'],
  ['z', 'z|z0|zs|zinit|start'],
  ['julia', 'julia|juliac|constant|const|seed'],
];

const MATCHERS = PATTERNS.map(([word, pattern]) => [word, new RegExp(`^(?:${pattern})$`)] as const);

export type Meaning = (typeof PATTERNS)[number][0];

export function plainName(name: string): string {
  return name.toLowerCase().replaceAll('_', '');
}

/** The likeliest first. */
export function meaningsOf(name: string): Meaning[] {
  return MATCHERS.filter(([, matcher]) => matcher.test(plainName(name))).map(([word]) => word);
}

/** For a plain name: whether a global of that name would hold an iteration limit. */
export const A_GLOBAL_LIMIT = new RegExp(
  `^(?:${new Map(PATTERNS).get('iterations')}|.*iter(?:s|ations?)?(?:max|limit|cap)?|g?limit|maxi)$`,
);

/** Names that may be the iteration limit or the radius. The type, or the other arguments, must tell. */
export const A_LIMIT = /^(limit|lim|threshold|thresh|bound|cutoff|max|maximum|count|n|k|m|t)$/;

export const A_BUFFER =
  /^(out|output|image|img|array|arr|counts?|results?|res|buf|buffer|data|pixels|iters|iterations|m|matrix|grid|canvas|picture|fractal|values|dwells?)/;

/** x0 and x1, or x1 and x2, are the ends of an axis. */
export const NUMBERED_END = new RegExp(`^(?:(${RE})|${IM})([0-2])$`);
