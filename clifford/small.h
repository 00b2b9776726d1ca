/* The product and the sandwich of multivectors that lie in the first five axes. Those are the
 * everyday ones, and they fit on the stack and in a few vector registers. */
#ifndef SPINLIFT_CLIFFORD_SMALL_H
#define SPINLIFT_CLIFFORD_SMALL_H

#include "clifford/multivector.h"

static inline bool clifford_is_small(const clifford_multivector *x) {
    return !x->count || x->terms[x->count - 1].blade < CLIFFORD_SMALL_BLADES;
}

/* Writes the non-zero terms of ab in order of blade, and returns how many there are. It gives the
 * same bits as clifford_sum_pairs, but does not look for overflow. The terms may be those of an
 * operand. */
typedef size_t clifford_small_product_kernel(const clifford_algebra *algebra,
                                             clifford_term terms[CLIFFORD_SMALL_BLADES],
                                             const clifford_multivector *a,
                                             const clifford_multivector *b);
CLIFFORD_DECLARE_KERNEL(clifford_small_product_kernel, clifford_small_terms);

/* clifford_product of two small operands that have been checked. */
clifford_status clifford_small_product(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *a,
                                       const clifford_multivector *b);

/* clifford_sandwich of two operands that have been checked, if they are small and of ordinary size
 * and the first is plainly a versor. Otherwise it returns false and changes nothing. */
bool clifford_small_sandwich(const clifford_algebra *algebra, clifford_multivector *out,
                             const clifford_multivector *versor, const clifford_multivector *x,
                             clifford_status *status);

#endif
