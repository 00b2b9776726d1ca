/* The vector operations that every *_kernel.c file is written in, on registers of LANES doubles.
 *
 * Arithmetic and comparisons use the compiler's vector operators. Implicit contraction is off, so
 * a multiply and add is fused only through lanes_fma, and only where the unit can do it. */
#ifndef SPINLIFT_CLIFFORD_SIMD_LANES_H
#define SPINLIFT_CLIFFORD_SIMD_LANES_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(CLIFFORD_BUILD_avx512)
#define LANE_BITS 3
#define LANES_X86(operation) _mm512_##operation##_pd
#elif defined(CLIFFORD_BUILD_avx2)
#define LANE_BITS 2
#define LANES_X86(operation) _mm256_##operation##_pd
#elif defined(__x86_64__)
#define LANE_BITS 1
#define LANES_X86(operation) _mm_##operation##_pd
#else
#define LANE_BITS 1
#endif
#define LANES (1U << LANE_BITS)
#define LANES_ALL_BITS ((1U << LANES) - 1)

#if LANE_BITS > 1
#include <immintrin.h>
#elif defined(LANES_X86)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#ifdef __has_feature
#define LANES_SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#elif defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define LANES_SANITIZED 1
#else
#define LANES_SANITIZED 0
#endif

/* Kernels rely on inlining and unrolling to make their sizes and signs into constants. Under a
 * sanitizer or without optimisation the compiler would not simplify the result, and would take
 * minutes over it, so both are switched off there. */
#if LANES_SANITIZED || !defined(__OPTIMIZE__)
#define KERNEL_INLINE static inline
#define UNROLL
#elif defined(__clang__)
#define KERNEL_INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("clang loop unroll(full)")
#else
#define KERNEL_INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 32")
#endif

typedef double lanes __attribute__((vector_size(8 * LANES)));

/* What a comparison gives: all ones or all zeros in each lane. */
typedef __typeof__((lanes){0} < (lanes){0}) lanes_mask;

/* An integer in each lane. */
typedef int64_t lanes_integer __attribute__((vector_size(8 * LANES)));

/* The list f(0, k), f(1, k), ... with one entry for each lane. */
#if LANE_BITS == 3
#define LANES_EACH(f, k) f(0, k), f(1, k), f(2, k), f(3, k), f(4, k), f(5, k), f(6, k), f(7, k)
#elif LANE_BITS == 2
#define LANES_EACH(f, k) f(0, k), f(1, k), f(2, k), f(3, k)
#else
#define LANES_EACH(f, k) f(0, k), f(1, k)
#endif

/* Lane l gets entry f(l, k) of a and b laid end to end; k is a constant. */
#if defined(__clang__) || __GNUC__ >= 12
#define LANES_SHUFFLE(a, b, f, k) __builtin_shufflevector(a, b, LANES_EACH(f, k))
#else
#define LANES_SHUFFLE(a, b, f, k) __builtin_shuffle(a, b, (lanes_mask){LANES_EACH(f, k)})
#endif

#define LANES_SAME(lane, value) (value)
KERNEL_INLINE lanes lanes_all(double value) {
    return (lanes){LANES_EACH(LANES_SAME, value)};
}

KERNEL_INLINE lanes lanes_load(const double *from) {
    lanes value;
    memcpy(&value, from, sizeof value);
    return value;
}

KERNEL_INLINE void lanes_store(double *to, lanes value) {
    memcpy(to, &value, sizeof value);
}

/* a b + c */
KERNEL_INLINE lanes lanes_fma(lanes a, lanes b, lanes c) {
#if LANE_BITS > 1
    return LANES_X86(fmadd)(a, b, c);
#elif defined(__aarch64__)
    return (lanes)vfmaq_f64((float64x2_t)c, (float64x2_t)a, (float64x2_t)b);
#else
    return a * b + c;
#endif
}

/* c - a b */
KERNEL_INLINE lanes lanes_fnma(lanes a, lanes b, lanes c) {
#if LANE_BITS > 1
    return LANES_X86(fnmadd)(a, b, c);
#elif defined(__aarch64__)
    return (lanes)vfmsq_f64((float64x2_t)c, (float64x2_t)a, (float64x2_t)b);
#else
    return c - a * b;
#endif
}

/* sum - a b if negated is set, and otherwise sum + a b */
KERNEL_INLINE lanes lanes_add_product(lanes sum, bool negated, lanes a, lanes b) {
    return negated ? lanes_fnma(a, b, sum) : lanes_fma(a, b, sum);
}

KERNEL_INLINE lanes lanes_sqrt(lanes a) {
#if defined(LANES_X86)
    return LANES_X86(sqrt)(a);
#elif defined(__aarch64__)
    return (lanes)vsqrtq_f64((float64x2_t)a);
#else
    return (lanes){sqrt(a[0]), sqrt(a[1])};
#endif
}

KERNEL_INLINE lanes lanes_abs(lanes a) {
    return (lanes)((lanes_mask)a & INT64_MAX);
}

/* a, negated in the lanes where sign has its sign bit set */
KERNEL_INLINE lanes lanes_times_sign(lanes a, lanes sign) {
    return (lanes)((lanes_mask)a ^ ((lanes_mask)sign & INT64_MIN));
}

/* a > b ? yes : no, lane by lane */
KERNEL_INLINE lanes lanes_if_greater(lanes a, lanes b, lanes yes, lanes no) {
#if LANE_BITS == 3
    return _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_GT_OQ), no, yes);
#elif LANE_BITS == 2
    return _mm256_blendv_pd(no, yes, _mm256_cmp_pd(a, b, _CMP_GT_OQ));
#else
    const lanes_mask greater = a > b;
    return (lanes)((greater & (lanes_mask)yes) | (~greater & (lanes_mask)no));
#endif
}

/* The larger, or b if either is NaN. */
KERNEL_INLINE lanes lanes_max(lanes a, lanes b) {
#ifdef LANES_X86
    return LANES_X86(max)(a, b);
#else
    return lanes_if_greater(a, b, a, b);
#endif
}

/* The larger of |a| and largest, which is not negative. A NaN may be passed over. */
KERNEL_INLINE lanes lanes_max_abs(lanes a, lanes largest) {
#if LANE_BITS == 3
    enum { LARGER_MAGNITUDE_WITHOUT_SIGN = 0xB };
    return _mm512_range_pd(a, largest, LARGER_MAGNITUDE_WITHOUT_SIGN);
#else
    return lanes_max(lanes_abs(a), largest);
#endif
}

/* A quick estimate of 1 / a for a positive a, found by negating its exponent. It is between 1 and
 * 1.125 times the true value. */
KERNEL_INLINE lanes lanes_rough_reciprocal(lanes a) {
    return (lanes)(INT64_C(0x7FE0000000000000) - (lanes_mask)a);
}

/* Bit l is set if a > b in lane l, and so clear if either is NaN. */
KERNEL_INLINE unsigned lanes_greater_bits(lanes a, lanes b) {
#if LANE_BITS == 3
    return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ);
#elif defined(LANES_X86)
    return (unsigned)LANES_X86(movemask)((lanes)(a > b));
#else
    return (unsigned)(a[0] > b[0]) | (unsigned)(a[1] > b[1]) << 1;
#endif
}

/* Lane l gets yes if bit l is set, and otherwise no. Bits past the last lane are ignored. */
KERNEL_INLINE lanes lanes_select(unsigned bits, lanes yes, lanes no) {
#if LANE_BITS == 3
    return _mm512_mask_blend_pd((__mmask8)bits, no, yes);
#elif LANE_BITS == 2
    const __m256i signs =
        _mm256_sllv_epi64(_mm256_set1_epi64x(bits), _mm256_set_epi64x(60, 61, 62, 63));
    return _mm256_blendv_pd(no, yes, (lanes)signs);
#else
    static const lanes_integer masks[] = {{0, 0}, {-1, 0}, {0, -1}, {-1, -1}};
    const lanes_integer chosen = masks[bits & LANES_ALL_BITS];
    return (lanes)((chosen & (lanes_integer)yes) | (~chosen & (lanes_integer)no));
#endif
}

/* Bit l is set if all count values are finite in lane l. It is also clear if their sum overflows.
 */
KERNEL_INLINE unsigned lanes_finite_bits(const lanes *values, unsigned count) {
    lanes sum = values[0];
    UNROLL
    for (unsigned k = 1; k < count; k++)
        sum += values[k];
    return lanes_greater_bits(lanes_all(INFINITY), lanes_abs(sum));
}

/* The polynomial with count coefficients, lowest first, by Horner's rule. */
KERNEL_INLINE lanes lanes_polynomial(lanes x, unsigned count, const double *coefficients) {
    lanes sum = lanes_all(coefficients[count - 1]);
    UNROLL
    for (unsigned k = 2; k <= count; k++)
        sum = lanes_fma(sum, x, lanes_all(coefficients[count - k]));
    return sum;
}

/* Lane l gets entry place[l] of a and b laid end to end. Unlike LANES_SHUFFLE, this takes places
 * that only inlining makes constant. */
KERNEL_INLINE lanes lanes_pick(lanes a, lanes b, lanes_integer place) {
#if LANE_BITS == 3
    return _mm512_permutex2var_pd(a, (__m512i)place, b);
#elif defined(__clang__)
#define LANES_PICKED(lane, place) (place[lane] < LANES ? a : b)[place[lane] % LANES]
    return (lanes){LANES_EACH(LANES_PICKED, place)};
#else
    return __builtin_shuffle(a, b, place);
#endif
}

/* Lane l gets lane l ^ flip, for a flip below LANES that inlining makes constant. */
#define LANES_FLIPPED(lane, flip) (((lane) ^ (flip)) & (LANES - 1))
KERNEL_INLINE lanes lanes_flip(lanes a, unsigned flip) {
#define LANES_FLIP_CASE(k)                                                                         \
    if (flip == (k))                                                                               \
    return LANES_SHUFFLE(a, a, LANES_FLIPPED, k)
    LANES_FLIP_CASE(1);
    LANES_FLIP_CASE(2);
    LANES_FLIP_CASE(3);
    LANES_FLIP_CASE(4);
    LANES_FLIP_CASE(5);
    LANES_FLIP_CASE(6);
    LANES_FLIP_CASE(7);
    return a;
}

KERNEL_INLINE double lanes_sum(lanes a) {
    UNROLL
    for (unsigned flip = LANES / 2; flip > 0; flip /= 2)
        a += lanes_flip(a, flip);
    return a[0];
}

#endif
