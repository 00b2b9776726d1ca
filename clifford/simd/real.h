/* A real number in each lane, in one of two precisions, so that a formula is written only once.
 *
 * Ordinarily a `real` is just a vector of doubles. In a file that defines REAL_IS_PAIR first, it is
 * a pair of them. The head is what plain doubles would give, and the tail collects the rounding
 * errors of each step. Together they hold about 32 digits, for some ten times the work.
 *
 * After a cancellation the tail may be as large as the head. A product leaves out the product of
 * the two tails, so a sum that may have cancelled goes through real_tidy first. */
#ifndef SPINLIFT_CLIFFORD_SIMD_REAL_H
#define SPINLIFT_CLIFFORD_SIMD_REAL_H

#include "clifford/simd/lanes.h"

#ifndef REAL_IS_PAIR
#define REAL_IS_PAIR 0
#endif

#if !REAL_IS_PAIR

typedef lanes real;

/* The sum of a head and a tail that is far smaller. */
KERNEL_INLINE real real_of_parts(lanes head, lanes tail) {
    (void)tail;
    return head;
}

KERNEL_INLINE lanes real_rounded(real a) {
    return a;
}

KERNEL_INLINE real real_tidy(real a) {
    return a;
}

/* Drops the tail, and so spares the work that went into it. */
KERNEL_INLINE real real_rough(real a) {
    return a;
}

/* The product with zero or with plus or minus a power of two, which needs no rounding. */
KERNEL_INLINE real real_scaled(real a, double factor) {
    return a * factor;
}

KERNEL_INLINE real real_select(unsigned bits, real yes, real no) {
    return lanes_select(bits, yes, no);
}

KERNEL_INLINE real real_sum(real a, real b) {
    return a + b;
}

KERNEL_INLINE real real_difference(real a, real b) {
    return a - b;
}

KERNEL_INLINE real real_product(real a, real b) {
    return a * b;
}

/* a b + c */
KERNEL_INLINE real real_fma(real a, real b, real c) {
    return lanes_fma(a, b, c);
}

/* c - a b */
KERNEL_INLINE real real_fnma(real a, real b, real c) {
    return lanes_fnma(a, b, c);
}

KERNEL_INLINE real real_quotient(real a, real b) {
    return a / b;
}

KERNEL_INLINE real real_sqrt(real a) {
    return lanes_sqrt(a);
}

#else

typedef struct real {
    lanes head, tail;
} real;

/* What the rounded sum of a and b lacks, by Knuth's method. */
KERNEL_INLINE lanes sum_error(lanes a, lanes b, lanes sum) {
    const lanes of_b = sum - a;
    return (a - (sum - of_b)) + (b - of_b);
}

/* The product of two doubles. Without a fused multiply-add, each factor is cut into
 * two halves whose products are exact, as Dekker showed. */
KERNEL_INLINE real real_exact_product(lanes a, lanes b) {
    const lanes head = a * b;
#if LANE_BITS > 1 || defined(__aarch64__)
    return (real){head, lanes_fma(a, b, -head)};
#else
    const lanes big_a = (0x1p27 + 1) * a, high_a = big_a - (big_a - a), low_a = a - high_a;
    const lanes big_b = (0x1p27 + 1) * b, high_b = big_b - (big_b - b), low_b = b - high_b;
    return (real){head, high_a * high_b - head + high_a * low_b + low_a * high_b + low_a * low_b};
#endif
}

KERNEL_INLINE real real_of_parts(lanes head, lanes tail) {
    return (real){head, tail};
}

KERNEL_INLINE lanes real_rounded(real a) {
    return a.head + a.tail;
}

KERNEL_INLINE real real_tidy(real a) {
    const lanes head = a.head + a.tail;
    return (real){head, sum_error(a.head, a.tail, head)};
}

KERNEL_INLINE real real_rough(real a) {
    return (real){a.head, lanes_all(0)};
}

KERNEL_INLINE real real_scaled(real a, double factor) {
    return (real){a.head * factor, a.tail * factor};
}

KERNEL_INLINE real real_select(unsigned bits, real yes, real no) {
    return (real){lanes_select(bits, yes.head, no.head), lanes_select(bits, yes.tail, no.tail)};
}

KERNEL_INLINE real real_sum(real a, real b) {
    const lanes head = a.head + b.head;
    return (real){head, a.tail + (b.tail + sum_error(a.head, b.head, head))};
}

KERNEL_INLINE real real_difference(real a, real b) {
    return real_sum(a, (real){-b.head, -b.tail});
}

KERNEL_INLINE real real_product(real a, real b) {
    const real heads = real_exact_product(a.head, b.head);
    return (real){heads.head, lanes_fma(a.head, b.tail, lanes_fma(a.tail, b.head, heads.tail))};
}

KERNEL_INLINE real real_fma(real a, real b, real c) {
    return real_sum(c, real_product(a, b));
}

KERNEL_INLINE real real_fnma(real a, real b, real c) {
    return real_difference(c, real_product(a, b));
}

/* This and the root correct the result in doubles by one step of Newton's method. */
KERNEL_INLINE real real_quotient(real a, real b) {
    b = real_tidy(b);
    const real rough = {real_rounded(a) / b.head, lanes_all(0)};
    return (real){rough.head, real_rounded(real_fnma(rough, b, a)) / b.head};
}

KERNEL_INLINE real real_sqrt(real a) {
    const real rough = {lanes_sqrt(real_rounded(a)), lanes_all(0)};
    return (real){rough.head, real_rounded(real_fnma(rough, rough, a)) / (2 * rough.head)};
}

#endif

KERNEL_INLINE real real_of(lanes value) {
    return real_of_parts(value, lanes_all(0));
}

KERNEL_INLINE real real_all(double value) {
    return real_of(lanes_all(value));
}

/* Bit l is set if a is above the bound in lane l. */
KERNEL_INLINE unsigned real_above(real a, double bound) {
    return lanes_greater_bits(real_rounded(a), lanes_all(bound));
}

KERNEL_INLINE unsigned real_below(real a, double bound) {
    return lanes_greater_bits(lanes_all(bound), real_rounded(a));
}

/* The coefficients of a polynomial, lowest first. Only the first few need pairs, and tails has what
 * their rounding lost. */
typedef struct real_series {
    unsigned count;
    const double *heads;
    unsigned paired;
    const double *tails;
} real_series;

KERNEL_INLINE real real_coefficient(real_series series, unsigned k) {
    return real_of_parts(lanes_all(series.heads[k]),
                         lanes_all(k < series.paired ? series.tails[k] : 0));
}

/* A partial sum from term k up, in the precision that it needs. */
KERNEL_INLINE real real_partial_sum(real_series series, unsigned k, real sum) {
    return k < series.paired ? sum : real_rough(sum);
}

KERNEL_INLINE real real_polynomial(real x, real_series series) {
    real sum = real_coefficient(series, series.count - 1);
    UNROLL
    for (unsigned done = 2; done <= series.count; done++) {
        const unsigned k = series.count - done;
        sum = real_partial_sum(series, k, real_fma(sum, x, real_coefficient(series, k)));
    }
    return sum;
}

#endif
