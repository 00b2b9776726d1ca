/* Estimates of the rounding error in a product, which tell a true term from mere rounding. */
#ifndef SPINLIFT_CLIFFORD_ROUNDING_H
#define SPINLIFT_CLIFFORD_ROUNDING_H

#include "clifford/multivector.h"

#include <float.h>

/* Adds ab to *sum, and the rounding errors of doing so to *error. Over a whole sum of products,
 * *sum + *error is then as accurate as if it had been computed with twice the digits. */
void clifford_add_product(long double *sum, long double *error, long double a, long double b);

/* The rounding to expect in a product, as a share of the product of its factors' sizes. It allows
 * several roundings in each factor and in the sums. A term below it counts as rounding. */
#define CLIFFORD_PRODUCT_ROUNDING (32 * DBL_EPSILON)

/* Entry k is a size for the terms with k null axes. The sizes are kept apart because a null axis
 * has no natural unit of length: a long translation must not hide an error in the rotation. */
typedef struct clifford_sizes {
    long double by_null_axes[CLIFFORD_MAX_BLADE_AXES + 1];
} clifford_sizes;

/* The rounding to expect in the product of count factors that are themselves rounded. */
void clifford_product_rounding(const clifford_algebra *algebra, clifford_sizes *rounding,
                               size_t count, const clifford_multivector *const *factors);

/* Whether ab is a scalar, apart from terms that are only rounding. */
clifford_status clifford_product_is_scalar(const clifford_algebra *algebra, bool *is_scalar,
                                           const clifford_multivector *a,
                                           const clifford_multivector *b);

/* The length of the terms of x that have another grade, over that of all terms. It is 0 if there
 * are none. */
double clifford_share_outside_grade(const clifford_multivector *x, unsigned grade);

/* A set of classes has bit g for the grades that are g modulo 4. The first function gives those
 * that occur in x, and the second drops the terms of all others. */
#define CLIFFORD_EVEN_CLASSES (1U << 0 | 1U << 2)
unsigned clifford_grade_classes(const clifford_multivector *x);
void clifford_keep_classes(clifford_multivector *x, unsigned classes);

/* If an involution such as the reverse keeps or negates x, it does the same to the inverse and to
 * the unit form of x. So if the grades of x fall in at most two classes, theirs fall in the same
 * ones. This drops any other term, which is rounding. */
void clifford_drop_impossible_grades(clifford_multivector *inverse, const clifford_multivector *x);

/* Checks an exponential of x that the caller has found. Translations of lengths s and t along two
 * null axes leave an error of eps s t in the terms that have both axes. If those terms cancel so
 * far that this error shows, the status is CLIFFORD_PRECISION_LOST. */
clifford_status clifford_check_translations(const clifford_algebra *algebra,
                                            const clifford_multivector *exponential,
                                            const clifford_multivector *x);

#endif
