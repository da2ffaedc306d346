// Serves one of the vector kernels, named by -DKERNEL, over the protocol for programs. That lets
// another compiler or an emulated CPU run it.
#include KERNEL

#include <stdio.h>
#include <stdlib.h>

#ifdef ON_CREW
void mandelbench_compute(const mandelbench_grid *grid, uint32_t *counts) {
  static crew *two;
  if (!two) two = open_crew(2);
  int32_t rows[grid->height], twins[grid->height], half = grid->height / 2;
  for (int j = 0; j < grid->height; j++) rows[j] = j, twins[j] = -1;
  const range columns = {0, 1, grid->width};
  const piece pieces[] = {{{half, 1, grid->height - half}, columns}, {{0, 1, half}, columns}};
  double busy[2];
  compute_on_crew(two, grid, rows, twins, NULL, pieces, half > 0 ? 2 : 1, counts, busy);
}
#endif

int main(void) {
  printf("%s\nmandelbench ready\n", instructions());
  fflush(stdout);
  for (char line[512]; fgets(line, sizeof line, stdin);) {
    mandelbench_grid g = {0};
    sscanf(line, "grid %d %d %u %lf %*s %d %lf %lf", &g.width, &g.height, &g.max_iterations,
           &g.radius, &g.is_julia, &g.julia_re, &g.julia_im);
    const size_t pixels = (size_t)g.width * g.height, samples = g.width + g.height;
    double *axes = malloc(samples * sizeof *axes);
    uint32_t *counts = malloc(pixels * sizeof *counts);
    if (fread(axes, sizeof *axes, samples, stdin) != samples) return 1;
    g.re = axes, g.im = axes + g.width;
    memset(counts, 0xff, pixels * sizeof *counts);
    mandelbench_compute(&g, counts);
    printf("mandelbench counts 0\n");
    fwrite(counts, sizeof *counts, pixels, stdout);
    fflush(stdout);
    free(axes), free(counts);
  }
}
