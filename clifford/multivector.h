/* The inside of a multivector, for code that builds one.
 *
 * An operation checks its operands, fills a fresh array of terms, and hands that to the result.
 * So a result may be an operand, and is unchanged after a failure. */
#ifndef SPINLIFT_CLIFFORD_MULTIVECTOR_H
#define SPINLIFT_CLIFFORD_MULTIVECTOR_H

#include "clifford/algebra.h"
#include "clifford/scratch.h"

/* One may start as {0} on the stack and end with clifford_multivector_clear. */
struct clifford_multivector {
    size_t count;
    clifford_term *terms;
};

void clifford_multivector_clear(clifford_multivector *x);

/* Checks that the pointers are there and that the algebra has few enough axes for blades. */
clifford_status clifford_check_result(const clifford_algebra *algebra, const void *out);

/* Checks the same, and that x lies in the algebra. */
clifford_status clifford_check_operand(const clifford_algebra *algebra, const void *out,
                                       const clifford_multivector *x);

clifford_status clifford_check_operands(const clifford_algebra *algebra, const void *out,
                                        const clifford_multivector *a,
                                        const clifford_multivector *b);

/* The mask of all axes that occur in x. */
clifford_blade clifford_axes_in_use(const clifford_multivector *x);

/* The first of the terms of largest magnitude, or zero if there are none. */
clifford_term clifford_largest_term(const clifford_multivector *x);

/* Zero counts as a scalar, and as even. */
bool clifford_is_scalar(const clifford_multivector *x);
bool clifford_is_even(const clifford_multivector *x);

/* Allocates room for count terms, within CLIFFORD_MAX_TERMS. */
clifford_status clifford_terms_new(clifford_term **terms, size_t count);

/* Makes the terms the value of out. They may be in any order: repeated blades are summed in the
 * order given, and zeros dropped. Takes the array over, also when it fails. */
clifford_status clifford_adopt_terms(clifford_multivector *out, clifford_term *terms, size_t count);

/* Sets out to scalar + factor x. */
clifford_status clifford_scalar_plus_multiple(clifford_multivector *out, double scalar,
                                              long double factor, const clifford_multivector *x);

/* The first sets out to a scalar, and the second adds a scalar to x. A result that is not finite is
 * CLIFFORD_OVERFLOW. */
clifford_status clifford_set_scalar(clifford_multivector *out, double value);
clifford_status clifford_add_scalar(clifford_multivector *x, double value);

bool clifford_all_finite(size_t count, const double *values);

/* The largest magnitude. A NaN is passed over. */
double clifford_largest(size_t count, const double *values);

/* Marks a local multivector, which must start as {0}. It is cleared as scratch.h describes. */
#define CLIFFORD_TEMPORARY __attribute__((cleanup(clifford_multivector_clear)))

#endif
