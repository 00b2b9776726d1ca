/* The inverse of a multivector without null axes, found by inverting the matrices that represent
 * it. */
#ifndef SPINLIFT_CLIFFORD_MATRIX_INVERSE_H
#define SPINLIFT_CLIFFORD_MATRIX_INVERSE_H

#include "clifford/multivector.h"

/* For an x of moderate size, in which no null axis occurs. */
clifford_status clifford_matrix_inverse(const clifford_algebra *algebra, clifford_multivector *out,
                                        const clifford_multivector *x);

#endif
