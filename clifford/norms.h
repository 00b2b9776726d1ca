/* Sizes of multivectors, and exact rescaling, which keeps their squares within range. */
#ifndef SPINLIFT_CLIFFORD_NORMS_H
#define SPINLIFT_CLIFFORD_NORMS_H

#include "clifford/multivector.h"

/* The binary exponent e of the largest coefficient, which lies in [2^(e-1), 2^e). Terms that have
 * one of the ignored axes do not count, and if no term is left, e is 0. */
int clifford_exponent(const clifford_multivector *x, clifford_blade ignored);

/* Sets out to 2^exponent x. */
clifford_status clifford_shift(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *x, int exponent);

/* Divides each term, since a reciprocal would round twice and 49/49 would not be 1. */
clifford_status clifford_divide_terms(const clifford_algebra *algebra, clifford_multivector *out,
                                      const clifford_multivector *x, double divisor);

/* The non-null part of x: its terms with no null axis. The other terms are nilpotent, and add
 * nothing to the norm. */
clifford_status clifford_non_null_part(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *x);

/* The root of the sum of squares over the terms with none of the ignored axes. */
double clifford_length(const clifford_multivector *x, clifford_blade ignored);

/* This bounds every eigenvalue of x, since a basis blade has none larger than 1. */
double clifford_sum_of_magnitudes(const clifford_multivector *x);

/* The largest magnitude among the terms whose null axes are just those of the given blade. */
double clifford_largest_like(const clifford_algebra *algebra, const clifford_multivector *x,
                             clifford_blade blade);

/* The scalar part of ab. */
long double clifford_scalar_part(const clifford_algebra *algebra, const clifford_multivector *a,
                                 const clifford_multivector *b);

#endif
