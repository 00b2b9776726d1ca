/* Decides whether the norm N = x ~x of a versor is +1, -1 or 0 within rounding.
 *
 * N is a sum of squared coefficients with signs. For a large boost it is cosh^2 - sinh^2, which
 * cancels: the error of N grows with the squares while N stays 1. Dividing by that N would spoil a
 * good rotor, so a norm that may be +1 or -1 is taken to be exactly that. */
#ifndef SPINLIFT_CLIFFORD_UNIT_NORM_H
#define SPINLIFT_CLIFFORD_UNIT_NORM_H

#include "clifford/multivector.h"

#include <float.h>

/* How far rounding can move N, as a share of the sum of the squared coefficients, for a versor on
 * this many non-null axes. Its coefficients come from about one product for each axis and one last
 * scaling. Each of those may cost four roundings, and squaring doubles the error. A norm that is
 * further than this from +1, -1 and 0 is taken at its computed value. */
static inline double clifford_norm_rounding(size_t axes) {
    return 8 * DBL_EPSILON * (double)(axes + 1);
}

/* How far a defect of 1 can move N, as a share of the squares that cancel in N. A defect is a
 * relative error of the coefficients. Squaring doubles it, and a second factor of two is margin. */
#define CLIFFORD_NORM_PER_DEFECT 4

/* The norm of a versor that the caller may have scaled, to keep its squares in range. */
typedef struct clifford_versor_norm {
    long double value;   /* N */
    long double squares; /* the sum of the squared coefficients of the non-null part */
    long double unit;    /* what the scaling has made of a norm of 1 */
} clifford_versor_norm;

/* The norm of a versor that has no terms with a null axis, at its own scale. */
clifford_versor_norm clifford_sum_norm(const clifford_algebra *algebra,
                                       const clifford_multivector *versor);

/* The number of non-null axes that occur in x. */
unsigned clifford_non_null_axes(const clifford_algebra *algebra, const clifford_multivector *x);

/* How far N may be from its true value, through rounding and through the versor's defect. */
long double clifford_norm_doubt(const clifford_versor_norm *norm, size_t axes, double defect);

/* The values that N may have. For a very large boost, all three are possible at once. */
typedef struct clifford_norm_verdict {
    bool plus_one, minus_one, zero;
} clifford_norm_verdict;

/* Says which of +1, -1 and 0 lie within the doubt of N. */
clifford_norm_verdict clifford_judge_norm(const clifford_versor_norm *norm, long double doubt);

#endif
