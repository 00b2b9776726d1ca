/* Telling the rounding in a product from its value. */
#ifndef SPINLIFT_CLIFFORD_ROUNDING_H
#define SPINLIFT_CLIFFORD_ROUNDING_H

#include "clifford/multivector.h"

/* A size for the terms with each number of null axes. Those axes have no natural unit, so a long
 * translation must not hide an error in the rotation. */
typedef struct clifford_sizes {
    long double by_null_axes[CLIFFORD_MAX_BLADE_AXES + 1];
} clifford_sizes;

/* The rounding to expect in the product of count factors that are themselves rounded. */
void clifford_product_rounding(const clifford_algebra *algebra, clifford_sizes *rounding,
                               size_t count, const clifford_multivector *const *factors);

/* Whether all that ab has beside its scalar part is rounding. */
clifford_status clifford_product_is_scalar(const clifford_algebra *algebra, bool *is_scalar,
                                           const clifford_multivector *a,
                                           const clifford_multivector *b);

/* Translations of lengths s and t along two null axes leave an error of eps s t in the terms that
 * have both. Where those cancel so far that this shows in the exponential of x, which the caller
 * has found, the status is CLIFFORD_PRECISION_LOST. */
clifford_status clifford_check_translations(const clifford_algebra *algebra,
                                            const clifford_multivector *exponential,
                                            const clifford_multivector *x);

#endif
