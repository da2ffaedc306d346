// A sampling profiler: a timer interrupts the kernel, and the handler notes where it was.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/time.h>
#include <ucontext.h>

enum { MOST_SAMPLES = 1 << 20, INTERVAL_US = 199 };

static uintptr_t samples[MOST_SAMPLES];
static volatile int32_t taken;

static void note(int signal, siginfo_t *info, void *context) {
  const ucontext_t *interrupted = context;
  if (taken == MOST_SAMPLES) return;
#ifdef __x86_64__
  samples[taken++] = interrupted->uc_mcontext.gregs[REG_RIP];
#else
  samples[taken++] = interrupted->uc_mcontext.pc;
#endif
}

// A timer of CPU time would tick only as often as the system's own clock, which may be every 10 ms.
void start_sampling(void) {
  struct sigaction action = {.sa_sigaction = note, .sa_flags = SA_SIGINFO | SA_RESTART};
  sigaction(SIGALRM, &action, NULL);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, INTERVAL_US}, {0, INTERVAL_US}}, NULL);
}

int32_t stop_sampling(void) {
  setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
  return taken;
}

// Where the sample lies within the library, or 0 if it lies in another.
uint32_t offset_of(int32_t sample, const char *library) {
  Dl_info found;
  if (!dladdr((void *)samples[sample], &found) || strcmp(found.dli_fname, library) != 0) return 0;
  return samples[sample] - (uintptr_t)found.dli_fbase;
}
