// A crew is a pool of threads that start on a task within a microsecond. Waking a sleeping thread
// takes tens of microseconds, which is a large share of the time for a whole picture. So after each
// task, a thread spins for a moment before it sleeps.
#pragma once
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "mandelbench.h"

#define SPIN_MS 0.3

typedef void task(void *job, int member);

typedef struct {
  int size;  // the caller is member 0
  pthread_t *threads;
  pthread_mutex_t lock;
  pthread_cond_t wake;
  task *task;  // null tells the threads to leave
  void *job;
  atomic_int members, sleepers, working;
  atomic_uint shift;  // goes up by one for each task
} crew;

static double now_ms(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e3 + t.tv_nsec / 1e6;
}

// Yields now and then, in case the thread that we wait for needs this very core.
static void relax(unsigned spins) {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#endif
  if (spins % 256 == 255) sched_yield();
}

// Waits for the next task. This thread increments `sleepers` and then reads `shift`, while
// announce() increments `shift` and then reads `sleepers`. At least one sees the other's change, so
// no wake-up is lost.
static void await_shift(crew *c, unsigned seen) {
  const double bedtime = now_ms() + SPIN_MS;
  for (unsigned spins = 0; c->shift == seen && now_ms() < bedtime; spins++) relax(spins);
  if (c->shift != seen) return;
  pthread_mutex_lock(&c->lock);
  c->sleepers++;
  while (c->shift == seen) pthread_cond_wait(&c->wake, &c->lock);
  c->sleepers--;
  pthread_mutex_unlock(&c->lock);
}

static void announce(crew *c, task *t, void *job) {
  c->task = t;
  c->job = job;
  c->working = c->size - 1;
  c->shift++;
  if (c->sleepers == 0) return;
  pthread_mutex_lock(&c->lock);
  pthread_cond_broadcast(&c->wake);
  pthread_mutex_unlock(&c->lock);
}

static void *serve(void *shared) {
  crew *c = shared;
  const int member = ++c->members;
  for (unsigned seen = 0;; seen++) {
    await_shift(c, seen);
    if (!c->task) return NULL;
    c->task(c->job, member);
    c->working--;
  }
}

// Runs the task on every member at once, and returns when all have finished.
static void run_on_crew(crew *c, task *t, void *job) {
  announce(c, t, job);
  t(job, 0);
  for (unsigned spins = 0; c->working > 0; spins++) relax(spins);
}

MANDELBENCH_EXPORT void close_crew(crew *c) {
  announce(c, NULL, NULL);
  for (int m = 1; m < c->size; m++) pthread_join(c->threads[m], NULL);
  pthread_cond_destroy(&c->wake);
  pthread_mutex_destroy(&c->lock);
  free(c->threads);
  free(c);
}

// Returns null if the system will not give that many threads.
MANDELBENCH_EXPORT crew *open_crew(int32_t size) {
  crew *c = calloc(1, sizeof *c);
  if (!c) return NULL;
  c->threads = calloc(size, sizeof *c->threads);
  pthread_mutex_init(&c->lock, NULL);
  pthread_cond_init(&c->wake, NULL);
  for (c->size = 1; c->size < size; c->size++) {
    if (!c->threads || pthread_create(&c->threads[c->size], NULL, serve, c) != 0) {
      close_crew(c);
      return NULL;
    }
  }
  return c;
}
