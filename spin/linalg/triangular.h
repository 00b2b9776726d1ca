/* Products, quotients and logarithms of complex upper triangular matrices, such as those of a Schur
 * form. */
#ifndef SPINLIFT_SPIN_LINALG_TRIANGULAR_H
#define SPINLIFT_SPIN_LINALG_TRIANGULAR_H

#include "spin/linalg/decompose.h"

/* Replaces a by ab. */
void spin_triangular_multiply(size_t n, spin_complex *a, const spin_complex *b);

/* Replaces a by a b^-1. */
void spin_triangular_divide(size_t n, spin_complex *a, const spin_complex *b);

/* Stores the principal logarithm of a in out, which must start as zero. It overwrites a. */
clifford_status spin_triangular_log(size_t n, spin_complex *out, spin_complex *a);

#endif
