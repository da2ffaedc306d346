// A kernel of one point. mandelbench compiles its own loop over the pixels into the same file.
static int escape(double c_re, double c_im, int max_iter) {
  double x = 0, y = 0;
  int n = 0;
  for (; n < max_iter && x * x + y * y <= 4; n++) {
    const double next_x = x * x - y * y + c_re;
    y = 2 * x * y + c_im;
    x = next_x;
  }
  return n;
}
