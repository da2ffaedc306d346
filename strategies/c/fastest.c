// The vector kernel on all cores, with every exact shortcut: the interior test, orbits that
// repeat, and mirror images. A piece is mirrored as soon as it is done, while it is in the cache.
#include "walk.h"
#include "crew.h"

typedef struct {
  range rows, columns;  // the rows are places in the job's `rows`
} piece;

typedef struct {
  _Alignas(64) atomic_int next;  // a cache line each
} cursor;

typedef struct {
  picture picture;
  const int32_t *rows;         // those to compute
  const int32_t *twin_row;     // for each row of the picture, its mirror image or −1
  const int32_t *twin_column;  // likewise; null where a pixel's twin is in the same column
  const piece *pieces;
  int32_t piece_count;
  double *busy_ms;
  int members;
  cursor *cursors;
} job;

static void mirror_row(const job *j, const uint32_t *from, uint32_t *to, range columns) {
  if (!j->twin_column && columns.step == 1) {
    memcpy(to + columns.first, from + columns.first, columns.length * sizeof *to);
    return;
  }
  for (int k = 0, i = columns.first; k < columns.length; k++, i += columns.step) {
    int twin = j->twin_column ? j->twin_column[i] : i;
    if (twin >= 0) to[twin] = from[i];
  }
}

static void mirror_piece(const job *j, piece part, stragglers *s) {
  const picture *p = &j->picture;
  for (int k = 0; k < part.rows.length; k++) {
    int row = j->rows[part.rows.first + k * part.rows.step], twin = j->twin_row[row];
    if (twin < 0) continue;
    thin_out(s, 0, &p->rules, p->counts, 1);
    mirror_row(j, p->counts + row * p->width, p->counts + twin * p->width, part.columns);
  }
}

// The pieces are dealt round the members. Each does its own, whose counts its cache may still hold
// from the last call, and then helps the others with theirs.
static void work(void *shared, int member) {
  job *j = shared;
  const double start = now_ms();
  stragglers s;
  start_stragglers(&s);
  for (int k = member, helped = 0; helped < j->members;) {
    if (k < j->piece_count) {
      walk(&j->picture, j->rows, j->pieces[k].rows, j->pieces[k].columns, &s, 1);
      mirror_piece(j, j->pieces[k], &s);
    } else {
      helped++;
    }
    k = atomic_fetch_add(&j->cursors[(member + helped) % j->members].next, j->members);
  }
  thin_out(&s, 0, &j->picture.rules, j->picture.counts, 1);
  j->busy_ms[member] = now_ms() - start;
}

MANDELBENCH_EXPORT const char *instructions(void) { return INSTRUCTIONS; }
MANDELBENCH_EXPORT int32_t block_rows(void) { return FLIGHT; }

MANDELBENCH_EXPORT void compute_on_crew(crew *c, const mandelbench_grid *grid, const int32_t *rows,
                                        const int32_t *twin_row, const int32_t *twin_column,
                                        const piece *pieces, int32_t piece_count, uint32_t *counts,
                                        double *busy_ms) {
  cursor cursors[c->size];
  for (int m = 0; m < c->size; m++) atomic_init(&cursors[m].next, m + c->size);
  const picture p = picture_of(grid, counts);
  job j = {p, rows, twin_row, twin_column, pieces, piece_count, busy_ms, c->size, cursors};
  run_on_crew(c, work, &j);
}
