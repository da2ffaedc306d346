// The two inner loops of hops.h again, for AVX2, with the registers chosen by hand.
//
// x and y of six vectors take 12 of its 16 registers, and a step needs the rest. A compiler that
// puts just one of the 12 on the stack makes every step wait for it, which costs a third of the
// speed, and both gcc and clang do so after harmless edits. Skip this file on a first reading.
#pragma once
#include "flight.h"

#if defined(__AVX2__) && defined(__FMA__) && defined(__x86_64__) && !defined(AVX512)
#define SIXTEEN_REGISTERS

// Else gcc keeps a second copy of the value on the stack, and stores to both.
#define KEEP_IN_MEMORY(value) __asm__ volatile("" : "+m"(value))

_Static_assert(sizeof(cargo) == 3 * 192, "the offsets below are for six vectors");

// The result is the last operand. ymm12 holds R², and ymm13 holds 2.
// clang-format off
#define OF_REALS(name) "v" name PICK("ps ", "pd ")
#define X(v) "%[x" #v "]"
#define Y(v) "%[y" #v "]"
#define C_RE(v)  "32*" #v "(%[cargo])"
#define C_IM(v)  "32*" #v "+192(%[cargo])"
#define COUNT(v) "32*" #v "+384(%[cargo])"

#define BARE_STEP(v)                                                              \
  OF_REALS("mul") X(v) "," X(v) ", %%ymm14\n"           /* x² */                  \
  OF_REALS("mul") Y(v) "," Y(v) ", %%ymm15\n"           /* y² */                  \
  OF_REALS("mul") X(v) "," Y(v) "," Y(v) "\n"           /* y ← xy */              \
  OF_REALS("sub") "%%ymm15, %%ymm14," X(v) "\n"         /* x ← x² − y² */         \
  OF_REALS("add") C_RE(v) "," X(v) "," X(v) "\n"        /* x ← x + c_re */        \
  OF_REALS("fmadd213") C_IM(v) ", %%ymm13," Y(v) "\n"   /* y ← 2y + c_im */

#define TESTED_STEP(v)                                                            \
  BARE_STEP(v)                                                                    \
  OF_REALS("add") "%%ymm15, %%ymm14, %%ymm14\n"         /* x² + y² */             \
  OF_REALS("cmple") "%%ymm12, %%ymm14, %%ymm14\n"       /* −1 if within, or 0 */  \
  "vmovdqa " COUNT(v) ", %%ymm15\n"                                               \
  PICK("vpsubd", "vpsubq") " %%ymm14, %%ymm15, %%ymm15\n"                         \
  "vmovdqa %%ymm15," COUNT(v) "\n"

#define LOOP_OF(STEP)                                                             \
  PICK("vbroadcastss", "vbroadcastsd") " %[two], %%ymm13\n"                       \
  "1:\n" STEP(0) STEP(1) STEP(2) STEP(3) STEP(4) STEP(5)                          \
  "dec %[steps]\n"                                                                \
  "jg 1b\n"

#define ORBIT(v) [x##v] "+x"(f->x[v]), [y##v] "+x"(f->y[v])
#define ORBITS_AND_STEPS ORBIT(0), ORBIT(1), ORBIT(2), ORBIT(3), ORBIT(4), ORBIT(5), [steps] "+r"(steps)
// clang-format on

static const real TWO = 2;

INLINE void bare_steps_by_hand(flight *f, int steps) {
  if (steps < 1) return;
  __asm__ volatile(LOOP_OF(BARE_STEP)
                   : ORBITS_AND_STEPS
                   : [cargo] "r"(f->cargo), "m"(*f->cargo), [two] "m"(TWO)
                   : "xmm13", "xmm14", "xmm15", "cc");
}

// One step or more, of tame orbits.
INLINE void tested_steps_by_hand(flight *f, int steps, real radius2) {
  // The assembly changes the counts, but gcc's limit of 30 operands leaves no room to declare that.
  // The two KEEP_IN_MEMORY lines around the assembly declare it instead.
  KEEP_IN_MEMORY(*f->cargo);
  register reals bound __asm__("ymm12") = all_reals(radius2);
  __asm__ volatile(LOOP_OF(TESTED_STEP)
                   : ORBITS_AND_STEPS
                   : [cargo] "r"(f->cargo), "x"(bound), [two] "m"(TWO)
                   : "xmm13", "xmm14", "xmm15", "cc");
  KEEP_IN_MEMORY(*f->cargo);
}

#else
#define KEEP_IN_MEMORY(value)
#endif
