// Start with complex numbers
#include <complex.h>

static int escape(double x, double y, int max_iter) {
  double complex z = 0, c = x + y * I;
  int n = 0;
  for (; n < max_iter && cabs(z) <= 2; n++) z = z * z + c;
  return n;
}

void mandel(double x_min, double x_max, double y_min, double y_max, int width, int height,
            int max_iter, int *counts) {
  for (int j = 0; j < height; j++) {
    double y = y_max - j * ((y_max - y_min) / (height - 1)), step = (x_max - x_min) / (width - 1);
    for (int i = 0; i < width; i++) counts[j * width + i] = escape(x_min + i * step, y, max_iter);
  }
}
