/* Pfaffians of complex antisymmetric matrices, and of many submatrices of one.
 *
 * Each row, with its column, is called a variable. A hidden variable belongs to every submatrix
 * that is wanted, so it can be eliminated once for all of them. */
#ifndef SPINLIFT_BASES_SKEW_H
#define SPINLIFT_BASES_SKEW_H

#include "spin/pfaffian/pfaffian_form.h"

#include <complex.h>

/* The number modulus * phase. The modulus may be far outside the range of a double. */
typedef struct bases_scaled {
    spin_scaled modulus;
    double complex phase;
} bases_scaled;

/* Only the part right of the diagonal is used. The variables before top have been eliminated, and
 * those from there up to hidden are still hidden. */
typedef struct bases_skew {
    size_t size, top, hidden;
    double complex *entries;
} bases_skew;

static inline double complex *bases_skew_entry(const bases_skew *m, size_t row, size_t column) {
    return &m->entries[row * m->size + column];
}

/* The product of finite numbers, without the tests for infinities that the operator makes. The
 * union stands in for CMPLX, which glibc does not give to clang. */
static inline double complex bases_times(double complex a, double complex b) {
    const union {
        double parts[2];
        double complex whole;
    } result = {
        {creal(a) * creal(b) - cimag(a) * cimag(b), creal(a) * cimag(b) + cimag(a) * creal(b)}};
    return result.whole;
}

/* Eliminates the hidden variables that have a safe pivot. The Pfaffian of the hidden variables and
 * any others is then the factor by which result was multiplied, times the Pfaffian of the hidden
 * ones that are left and the same others. So if all were hidden and some are left, it is zero.
 * Fails only if it is interrupted. */
clifford_status bases_skew_eliminate(bases_skew *m, bases_scaled *result);

#endif
