// Take four pixels at once
typedef double reals __attribute__((vector_size(32)));
typedef long long integers __attribute__((vector_size(32)));

// A comparison of vectors gives -1 in each lane where it holds, and 0 in the others.
static integers escape(reals x, double y, int max_iter) {
  reals q = (x - 0.25) * (x - 0.25) + y * y, re = {0}, im = {0};
  integers live = q * (q + (x - 0.25)) > 0.25 * y * y, n = ~live & max_iter;
  for (int k = 0; k < max_iter && (live[0] | live[1] | live[2] | live[3]); k++) {
    live &= re * re + im * im <= 4;
    n -= live;
    reals next = re * re - im * im + x;
    im = 2 * re * im + y;
    re = next;
  }
  return n;
}

void mandel(double x_min, double x_max, double y_min, double y_max, int width, int height,
            int max_iter, int *counts) {
  for (int j = 0; j < height; j++) {
    double y = y_max - j * ((y_max - y_min) / (height - 1)), step = (x_max - x_min) / (width - 1);
    for (int i = 0; i < width; i += 4) {
      integers n = escape(x_min + (i + (reals){0, 1, 2, 3}) * step, y, max_iter);
      for (int k = 0; k < 4 && i + k < width; k++) counts[j * width + i + k] = n[k];
    }
  }
}
