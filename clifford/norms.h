/* Sizes of multivectors, and exact rescaling, which keeps their squares within range. */
#ifndef SPINLIFT_CLIFFORD_NORMS_H
#define SPINLIFT_CLIFFORD_NORMS_H

#include "clifford/multivector.h"

/* The e that puts the largest term with none of the ignored axes in [2^(e-1), 2^e); 0 if none. */
int clifford_exponent(const clifford_multivector *x, clifford_blade ignored);

/* 2^exponent x */
clifford_status clifford_shift(clifford_multivector *out, const clifford_multivector *x,
                               int exponent);

/* The terms with no null axis. The others are nilpotent, and have no part in any norm. */
clifford_status clifford_body(const clifford_algebra *algebra, clifford_multivector *out,
                              const clifford_multivector *x);

/* The root of the sum of squares over the terms with none of the ignored axes. */
double clifford_length(const clifford_multivector *x, clifford_blade ignored);

/* The scalar part of ab. */
long double clifford_scalar_part(const clifford_algebra *algebra, const clifford_multivector *a,
                                 const clifford_multivector *b);

#endif
