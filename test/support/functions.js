// The same right function of one point in each language, for tests to vary.
export const ESCAPE = {
  py: `def escape(c, max_iter):
    z, n = 0j, 0
    while n < max_iter and abs(z) <= 2:
        z, n = z * z + c, n + 1
    return n
`,
  js: `function escape(cx, cy, maxIter) {
  let x = 0, y = 0, n = 0;
  for (; n < maxIter && x * x + y * y <= 4; n++) [x, y] = [x * x - y * y + cx, 2 * x * y + cy];
  return n;
}
`,
  c: `int escape(double re, double im, int max_iter) {
  double a = 0, b = 0; int n = 0;
  for (; n < max_iter && a * a + b * b <= 4; n++) { double t = a * a - b * b + re; b = 2 * a * b + im; a = t; }
  return n;
}
`,
};

/** What was printed, whatever the width at which its lines were broken. */
export const flowing = (printed) => printed.replace(/\s+/g, ' ');
