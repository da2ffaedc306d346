// Skip the main cardioid
static int escape(double x, double y, int max_iter) {
  double q = (x - 0.25) * (x - 0.25) + y * y;
  if (q * (q + (x - 0.25)) <= 0.25 * y * y) return max_iter;
  double re = 0, im = 0;
  int n = 0;
  for (; n < max_iter && re * re + im * im <= 4; n++) {
    double next = re * re - im * im + x;
    im = 2 * re * im + y;
    re = next;
  }
  return n;
}

void mandel(double x_min, double x_max, double y_min, double y_max, int width, int height,
            int max_iter, int *counts) {
  for (int j = 0; j < height; j++) {
    double y = y_max - j * ((y_max - y_min) / (height - 1)), step = (x_max - x_min) / (width - 1);
    for (int i = 0; i < width; i++) counts[j * width + i] = escape(x_min + i * step, y, max_iter);
  }
}
