// The widest vectors of the target, and the few operations on them that C has no operator for.
// Only this file and sixteen.h know one instruction set from another.
#pragma once
#include <stdint.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

#ifdef F32
typedef float real;
typedef int32_t whole;
#define PICK(f32, f64) f32  // the intrinsic for this precision
#else
typedef double real;
typedef int64_t whole;
#define PICK(f32, f64) f64
#endif

// FLIGHT is how many independent vectors step together. A step is a chain of three dependent
// operations, so one vector leaves the units idle; too many no longer fit the registers.
#if defined(__AVX512F__) && defined(__AVX512DQ__)
#include <immintrin.h>
#define AVX512
#define INSTRUCTIONS "AVX-512"
enum { VECTOR_BYTES = 64, FLIGHT = 8 };
#elif defined(__AVX2__)
#include <immintrin.h>
#define INSTRUCTIONS "AVX2"
enum { VECTOR_BYTES = 32, FLIGHT = 6 };
#elif defined(__SSE2__)
#include <emmintrin.h>
#define INSTRUCTIONS "SSE2"
enum { VECTOR_BYTES = 16, FLIGHT = 5 };
#elif defined(__aarch64__)
#include <arm_neon.h>
#define INSTRUCTIONS "NEON"
enum { VECTOR_BYTES = 16, FLIGHT = 8 };
#else
#define INSTRUCTIONS "generic vectors"
enum { VECTOR_BYTES = 16, FLIGHT = 4 };
#endif

enum { LANES = VECTOR_BYTES / sizeof(real), ALL_LANES = (1 << LANES) - 1 };

typedef real reals __attribute__((vector_size(VECTOR_BYTES)));
typedef whole wholes __attribute__((vector_size(VECTOR_BYTES)));

#define EACH_LANE(l) _Pragma("GCC unroll 16") for (int l = 0; l < LANES; l++)
#define EACH_VECTOR(v) _Pragma("GCC unroll 16") for (int v = 0; v < FLIGHT; v++)

INLINE reals all_reals(real value) { return value - (reals){0}; }
INLINE wholes all_wholes(whole value) { return value - (wholes){0}; }

INLINE wholes lane_numbers(void) {
  wholes numbers = {0};
  EACH_LANE(l) numbers[l] = l;
  return numbers;
}

// 2·a + b. Doubling is exact, so a fused multiply-add rounds just as the two operations do.
INLINE reals twice_plus(reals a, reals b) {
#if defined(AVX512)
  return PICK(_mm512_fmadd_ps, _mm512_fmadd_pd)(a, all_reals(2), b);
#elif defined(__AVX2__) && defined(__FMA__)
  return PICK(_mm256_fmadd_ps, _mm256_fmadd_pd)(a, all_reals(2), b);
#elif defined(__aarch64__)
  return PICK(vfmaq_n_f32, vfmaq_n_f64)(b, a, 2);
#else
  return (a + a) + b;
#endif
}

// AMD's Zen cores have two units that only add, beside two that multiply.
#if defined(__znver2__) || defined(__znver3__) || defined(__znver4__) || defined(__znver5__)
#define HAS_SPARE_ADDERS 1
#else
#define HAS_SPARE_ADDERS 0
#endif

// A mask says yes or no for each lane. Every comparison says no to NaN.
#ifdef AVX512

typedef PICK(__mmask16, __mmask8) mask;

INLINE mask mask_of(unsigned bits) { return (mask)bits; }
// Spelt out, because gcc 12 may spill the mask as one byte and read it back as four.
INLINE unsigned bits_of(mask m) {
  unsigned bits;
  __asm__(PICK("kmovw", "kmovb") " %1, %0" : "=r"(bits) : "k"(m));
  return bits;
}

INLINE mask and_at_most(mask m, reals a, reals b) {
  return PICK(_mm512_mask_cmp_ps_mask, _mm512_mask_cmp_pd_mask)(m, a, b, _CMP_LE_OQ);
}
INLINE mask and_equal(mask m, reals a, reals b) {
  return PICK(_mm512_mask_cmp_ps_mask, _mm512_mask_cmp_pd_mask)(m, a, b, _CMP_EQ_OQ);
}
INLINE mask below(wholes a, wholes b) {
  return PICK(_mm512_cmplt_epi32_mask, _mm512_cmplt_epi64_mask)((__m512i)a, (__m512i)b);
}
INLINE wholes choose(mask m, wholes yes, wholes no) {
  return (wholes)PICK(_mm512_mask_mov_epi32, _mm512_mask_mov_epi64)((__m512i)no, m, (__m512i)yes);
}
INLINE void store_where(mask m, wholes *to, wholes a) {
  PICK(_mm512_mask_store_epi32, _mm512_mask_store_epi64)(to, m, (__m512i)a);
}
INLINE wholes add_one_where(mask m, wholes a) {
  return (wholes)PICK(_mm512_mask_add_epi32, _mm512_mask_add_epi64)((__m512i)a, m, (__m512i)a,
                                                                    (__m512i)all_wholes(1));
}

#else

typedef wholes mask;

INLINE mask mask_of(unsigned bits) {
  wholes m = {0};
  EACH_LANE(l) m[l] = -(whole)(bits >> l & 1);
  return m;
}
INLINE unsigned bits_of(mask m) {
#if defined(__AVX2__)
  return PICK(_mm256_movemask_ps, _mm256_movemask_pd)((reals)m);
#elif defined(__SSE2__)
  return PICK(_mm_movemask_ps, _mm_movemask_pd)((reals)m);
#elif defined(__aarch64__)
  return PICK(vaddvq_s32, vaddvq_s64)(m & (all_wholes(1) << lane_numbers()));
#else
  unsigned bits = 0;
  EACH_LANE(l) bits |= m[l] & (1 << l);
  return bits;
#endif
}

INLINE mask and_at_most(mask m, reals a, reals b) { return m & (a <= b); }
INLINE mask and_equal(mask m, reals a, reals b) { return m & (a == b); }
INLINE mask below(wholes a, wholes b) {
#if defined(__SSE2__) && !defined(__SSE4_2__) && !defined(F32)
  // SSE2 cannot compare 64-bit integers, and ours all fit their lower halves.
  return (mask)_mm_shuffle_epi32(_mm_cmplt_epi32((__m128i)a, (__m128i)b), _MM_SHUFFLE(2, 2, 0, 0));
#else
  return a < b;
#endif
}
INLINE wholes choose(mask m, wholes yes, wholes no) { return (m & yes) | (~m & no); }
INLINE void store_where(mask m, wholes *to, wholes a) { *to = choose(m, a, *to); }
INLINE wholes add_one_where(mask m, wholes a) { return a - m; }  // yes is −1

#endif

#if defined(__AVX2__) && !defined(AVX512)
// For each set of lanes, the shuffle of 32-bit words that moves them to the front.
static int32_t packing[ALL_LANES + 1][8];

__attribute__((constructor)) static void fill_packing(void) {
  for (int bits = 0; bits <= ALL_LANES; bits++)
    for (int word = 0, kept = 0; word < 8; word++)
      if (bits >> (word * LANES / 8) & 1) packing[bits][kept++] = word;
}
#endif

// Stores the lanes named by `bits` side by side. It may write a whole vector's worth.
INLINE void store_packed(whole *to, wholes a, unsigned bits) {
#if defined(AVX512)
  // Through a register: compressing straight to memory is very slow on Zen 4.
  _mm512_storeu_si512(
      to, PICK(_mm512_maskz_compress_epi32, _mm512_maskz_compress_epi64)(bits, (__m512i)a));
#elif defined(__AVX2__)
  __m256i order = _mm256_loadu_si256((const __m256i *)packing[bits]);
  _mm256_storeu_si256((__m256i *)to, _mm256_permutevar8x32_epi32((__m256i)a, order));
#else
  EACH_LANE(l) {
    *to = a[l];
    to += bits >> l & 1;
  }
#endif
}

INLINE wholes load(const whole *from) {
  wholes a;
  memcpy(&a, from, sizeof a);
  return a;
}

INLINE reals load_doubles(const double *from) {
  double wide __attribute__((vector_size(LANES * sizeof(double))));
  memcpy(&wide, from, sizeof wide);
  return __builtin_convertvector(wide, reals);
}

INLINE void store_counts(uint32_t *to, wholes counts) {
#if defined(__AVX2__) && !defined(AVX512) && !defined(F32)
  const __m256i lower_halves = _mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6);
  __m128i narrowed =
      _mm256_castsi256_si128(_mm256_permutevar8x32_epi32((__m256i)counts, lower_halves));
#else
  typedef uint32_t narrow __attribute__((vector_size(LANES * sizeof(uint32_t))));
  narrow narrowed = __builtin_convertvector(counts, narrow);
#endif
  memcpy(to, &narrowed, sizeof narrowed);
}

INLINE mask at_most(reals a, reals b) { return and_at_most(mask_of(ALL_LANES), a, b); }
