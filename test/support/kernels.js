// Users' strategies, as the text of their files.

/** A correct loop as `fill`, followed by `rest`. */
export const script = (rest = 'export default fill;') => `
function fill({ re, im, maxIterations, radius, julia }, counts) {
  for (let p = 0; p < counts.length; p++) {
    const [a, b] = [re[p % re.length], im[Math.floor(p / re.length)]];
    let x = julia ? a : 0, y = julia ? b : 0, k = 0;
    for (; k < maxIterations && x * x + y * y <= radius * radius; k++) {
      const next = x * x - y * y + (julia ? julia.re : a);
      y = 2 * x * y + (julia ? julia.im : b);
      x = next;
    }
    counts[p] = k;
  }
}
${rest}`;

/** Runs `body` after each correct call. */
export const thenDoing = (body, before = '') =>
  script(`${before}\nexport default (grid, counts) => { fill(grid, counts); ${body} };`);
