// Stands in for the AVX-512 intrinsics that our kernels use, one lane at a time, as Intel's guide
// defines them. With it, a CPU that lacks AVX-512 runs that path of the kernels.
#pragma once
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef long long __m512i __attribute__((vector_size(64)));
typedef uint8_t __mmask8;
typedef uint16_t __mmask16;
enum { _CMP_EQ_OQ = 0, _CMP_LE_OQ = 18 };

#define EACH(n) for (int k = 0; k < n; k++)
#define ON(m) ((m) >> k & 1)

#define REALS(end, real, n, fused)                                                              \
  typedef real end##_t __attribute__((vector_size(64)));                                        \
  static end##_t _mm512_fmadd_##end(end##_t a, end##_t b, end##_t c) {                          \
    EACH(n) c[k] = fused(a[k], b[k], c[k]);                                                     \
    return c;                                                                                   \
  }                                                                                             \
  static __mmask##n _mm512_mask_cmp_##end##_mask(__mmask##n m, end##_t a, end##_t b, int how) { \
    __mmask##n yes = 0;                                                                         \
    EACH(n) yes |= (ON(m) && (how == _CMP_EQ_OQ ? a[k] == b[k] : a[k] <= b[k])) << k;           \
    return yes;                                                                                 \
  }
REALS(ps, float, 16, fmaf)
REALS(pd, double, 8, fma)

#define WHOLES(end, whole, n)                                                                  \
  typedef whole end##_t __attribute__((vector_size(64)));                                      \
  static __mmask##n _mm512_cmplt_##end##_mask(__m512i a, __m512i b) {                          \
    __mmask##n yes = 0;                                                                        \
    EACH(n) yes |= (((end##_t)a)[k] < ((end##_t)b)[k]) << k;                                   \
    return yes;                                                                                \
  }                                                                                            \
  static __m512i _mm512_mask_mov_##end(__m512i others, __mmask##n m, __m512i a) {              \
    end##_t all = (end##_t)others;                                                             \
    EACH(n) if (ON(m)) all[k] = ((end##_t)a)[k];                                               \
    return (__m512i)all;                                                                       \
  }                                                                                            \
  static __m512i _mm512_mask_add_##end(__m512i others, __mmask##n m, __m512i a, __m512i b) {   \
    return _mm512_mask_mov_##end(others, m, (__m512i)((end##_t)a + (end##_t)b));               \
  }                                                                                            \
  static void _mm512_mask_store_##end(void *to, __mmask##n m, __m512i a) {                     \
    if (m && (uintptr_t)to % 64 != 0) abort(); /* as the CPU would */                          \
    EACH(n) if (ON(m)) memcpy((whole *)to + k, (char *)&a + k * sizeof(whole), sizeof(whole)); \
  }                                                                                            \
  static __m512i _mm512_maskz_compress_##end(__mmask##n m, __m512i a) {                        \
    end##_t packed = {0};                                                                      \
    int next = 0;                                                                              \
    EACH(n) if (ON(m)) packed[next++] = ((end##_t)a)[k];                                       \
    return (__m512i)packed;                                                                    \
  }
WHOLES(epi32, int32_t, 16)
WHOLES(epi64, int64_t, 8)
#undef EACH
#undef ON

static void _mm512_storeu_si512(void *to, __m512i a) { memcpy(to, &a, 64); }

// The one piece of assembler on this path, in bits_of, moves a mask into an ordinary register.
// The system's headers use this word too, and so are all included above.
#define __asm__(...) (bits = m)
