// Covers any choice of rows and columns with blocks.
#pragma once
#include "glide.h"

// The numbers first, first + step, … and `length` of them.
typedef struct {
  int32_t first, step, length;
} range;

// The rows are places in `row_list` or, if that is null, in the picture.
INLINE band band_at(const picture *p, const int32_t *row_list, range rows, int j) {
  band b = {.height = rows.length - j < FLIGHT ? rows.length - j : FLIGHT};
  EACH_VECTOR(v) {
    int row = rows.first + (j + (v < b.height ? v : b.height - 1)) * rows.step;
    if (row_list) row = row_list[row];
    b.start[v] = row * p->width;
    b.im[v] = (real)p->im[row];
    real im2 = b.im[v] * b.im[v];
    if (v == 0 || im2 < b.least_im2) b.least_im2 = im2;
    if (v == 0 || im2 > b.most_im2) b.most_im2 = im2;
  }
  return b;
}

INLINE void walk_band(const picture *p, const band *b, range columns, stragglers *s, int is_julia,
                      int shortcuts) {
  forecast next = {0};
  for (int i = 0; i < columns.length; i += LANES) {
    if (next.is_level && columns.step == 1 && b->height == FLIGHT) {
      i += glide(p, b, columns.first + i, columns.length - i, next.count, is_julia);
      if (i == columns.length) return;
    }
    span c = {.first = columns.first + i * columns.step, .step = columns.step};
    c.width = columns.length - i < LANES ? columns.length - i : LANES;
    int is_dense = c.width == LANES && c.step == 1;
    if (is_dense) {
      c.re = load_doubles(p->re + c.first);
    } else {
      real re[LANES] = {0};
      for (int l = 0; l < c.width; l++) re[l] = (real)p->re[c.first + l * c.step];
      memcpy(&c.re, re, sizeof re);
    }
    int tame = is_tame(p, b, c.re, is_julia);
    if (is_dense && tame && b->height == FLIGHT) {
      next = block(p, b, &c, 1, next.count, s, (kind){is_julia, shortcuts, .is_plain = 1});
    } else {
      next = block(p, b, &c, tame, next.count, s, (kind){is_julia, shortcuts, .is_plain = 0});
    }
  }
}

// Computes these rows and columns, but for the pixels that it leaves with the stragglers.
INLINE void walk(const picture *shared, const int32_t *row_list, range rows, range columns,
                 stragglers *s, int shortcuts) {
  const picture p = *shared;  // a copy, which the compiler knows that no store can change
  for (int j = 0; j < rows.length; j += FLIGHT) {
    const band b = band_at(&p, row_list, rows, j);
    if (p.is_julia) {
      walk_band(&p, &b, columns, s, 1, shortcuts);
    } else {
      walk_band(&p, &b, columns, s, 0, shortcuts);
    }
  }
}
