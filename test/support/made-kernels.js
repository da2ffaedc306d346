// Kernels in JavaScript, written out from random conventions and signatures, with or without a bug.
import fc from 'fast-check';

const { constantFrom: oneOf, boolean } = fc;

export const BUGS = {
  'cut loop': /cut short/,
  'missing tail': /never written/,
  'every other row': /copies of their neighbours/,
  'wide interior test': /too wide/,
  'new x': /from the new x/,
};

export const anyKernel = fc.record({
  shape: oneOf('reals', 'pair', 'returns', 'fills', 'rows', 'own view'),
  names: oneOf(
    'xmin xmax ymin ymax width height max_iter out',
    'min_x max_x min_y max_y w h iters image',
    'x0 x1 y0 y1 nx ny maxIter output',
    're_min re_max im_min im_max disp_width disp_height limit array',
  ),
  order: fc.array(fc.nat(99), { minLength: 10, maxLength: 10 }),
  startsAtC: boolean(),
  testsAfterStep: boolean(),
  from: oneOf(0, 0, 1),
  inclusive: boolean(),
  radius: oneOf(2, 2, 4, 10),
  interior: oneOf('LIMIT', '0', '-1'),
  output: oneOf('n', 'n', 'n', 'in or out', 'Math.floor((255 * n) / LIMIT)'),
  fixedLimit: oneOf(undefined, undefined, 64, 150),
  samples: oneOf('i / (n - 1)', 'i / n', '(i + 0.5) / n', 'accumulated'),
  topFirst: boolean(),
  transposed: boolean(),
  f32: oneOf(false, false, true),
});

/** Only a kernel that has the loops can have a bug in them, and only a given limit can be cut. */
export function canHave(bug, { shape, fixedLimit, output }) {
  // The last columns of that view are outside the set, so the zeros left there are the right answer.
  if (bug === 'missing tail' && shape === 'own view' && output === 'in or out') return false;
  if (bug === 'cut loop') return !fixedLimit;
  return !['missing tail', 'every other row'].includes(bug) || !['reals', 'pair'].includes(shape);
}

export function textOf(k, bug) {
  const [x0, x1, y0, y1, w, h, limit, out] = k.names.split(' ');
  const test = `if (f(f(u * u) + f(v * v)) ${k.inclusive ? '>=' : '>'} ${k.radius ** 2}) return ${k.output === 'in or out' ? 0 : k.output};`;
  const step = `const t = f(f(f(u * u) - f(v * v)) + a); v = f(f(2 * ${bug === 'new x' ? 't' : 'u'} * v) + b); u = t;`;
  const inside = k.output === 'in or out' ? 1 : k.interior;
  const point = (a, b) => `(() => {
    const LIMIT = ${k.fixedLimit ?? limit}, a = f(${a}), b = f(${b});
    ${bug === 'wide interior test' ? `if ((a + 1) ** 2 + b * b < 0.11) return ${inside};` : ''}
    let ${k.startsAtC ? 'u = a, v = b' : 'u = 0, v = 0'};
    for (let n = ${k.from}; n < ${bug === 'cut loop' ? 'Math.min(LIMIT, 30)' : 'LIMIT'} + ${k.from}; n++) { ${k.testsAfterStep ? step + test : test + step} }
    return ${inside};
  })()`;
  const isPoint = ['reals', 'pair'].includes(k.shape);
  const view = k.shape === 'own view' ? ['-2.25', '0.75', '-1.2', '1.2'] : [x0, x1, y0, y1];
  const parameters = [
    ...({ reals: ['cx', 'cy'], pair: ['point'], 'own view': [w, h] }[k.shape] ?? [...view, w, h]),
    ...({ fills: [out], rows: [out, 'startRow', 'numRows'] }[k.shape] ?? []),
    ...(k.fixedLimit ? [] : [limit]),
  ];
  const shuffled = parameters
    .map((name, n) => [k.order[n], name])
    .sort((a, b) => a[0] - b[0])
    .map(([, name]) => name);
  const axis = (first, last, n) =>
    k.samples === 'accumulated'
      ? `((n, x = f(${first})) => Array.from({ length: n }, (_, i) => (x = i ? f(x + f(f(f(${last}) - f(${first})) / n)) : x)))(${n})`
      : `((n) => Array.from({ length: n }, (_, i) => ${first} + (${last} - (${first})) * (${k.samples})))(${n})`;
  const place = (row) => (k.transposed ? `col * ${h} + ${row}` : `${row} * ${w} + col`);
  const [first, end] = k.shape === 'rows' ? ['startRow', 'startRow + numRows'] : [0, h];
  const fills = ['fills', 'rows'].includes(k.shape);
  const body = isPoint
    ? `return ${k.shape === 'pair' ? point('point.x', 'point.y') : point('cx', 'cy')};`
    : `${fills ? '' : `const ${out} = new Int32Array(${w} * ${h});`}
      const xs = ${axis(view[0], view[1], w)}, ys = ${k.topFirst ? axis(view[3], view[2], h) : axis(view[2], view[3], h)};
      for (let j = ${first}; j < ${end}; j++)
        for (let col = 0; col < ${bug === 'missing tail' ? `${w} - (${w} % 4)` : w}; col++)
          ${out}[${place('j')}] = ${bug === 'every other row' ? `j % 2 ? ${out}[${place('(j - 1)')}] : ` : ''}${point('xs[col]', 'ys[j]')};
      ${fills ? '' : `return ${out};`}`;
  return `const f = ${k.f32 ? 'Math.fround' : '(n) => n'};\nfunction kernel(${shuffled.join(', ')}) { ${body} }`;
}
