// A whole Strategy, with a name and facts of its own. This one computes in f32.
const f = Math.fround;

function count(x, y, cRe, cIm, { maxIterations, radius }) {
  const radius2 = f(radius * radius);
  for (let k = 0; k < maxIterations; k++) {
    const xx = f(x * x);
    const yy = f(y * y);
    if (f(xx + yy) > radius2) return k;
    y = f(f(2 * x * y) + cIm);
    x = f(f(xx - yy) + cRe);
  }
  return maxIterations;
}

function compute(grid, counts) {
  const { re, im, julia } = grid;
  for (let j = 0; j < im.length; j++) {
    for (let i = 0; i < re.length; i++) {
      counts[j * re.length + i] = julia
        ? count(f(re[i]), f(im[j]), f(julia.re), f(julia.im), grid)
        : count(0, 0, f(re[i]), f(im[j]), grid);
    }
  }
}

export default {
  name: 'single',
  description: 'The plain loop, with every result rounded to f32.',
  buildsOn: 'split',
  precisions: ['f32'],
  open: () => ({ compute }),
};
