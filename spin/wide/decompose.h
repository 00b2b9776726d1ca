/* LAPACK's decompositions for the matrices of a space, and functions of triangular matrices.
 * Results live in the pool. */
#ifndef SPINLIFT_SPIN_WIDE_DECOMPOSE_H
#define SPINLIFT_SPIN_WIDE_DECOMPOSE_H

#include "spin/wide/wide.h"

#include <complex.h>

typedef long double complex spin_complex;

/* A matrix as basis upper basis^H, or a pencil as basis upper divisor^-1 basis^H. */
typedef struct spin_schur {
    size_t n;
    spin_complex *basis, *upper, *divisor;
} spin_schur;

static inline spin_complex spin_eigenvalue(const spin_schur *schur, size_t k) {
    return schur->upper[k * schur->n + k];
}

clifford_status spin_schur_of(spin_pool *pool, spin_schur *out, size_t n, const spin_wide *matrix);

/* Of numerator divisor^-1, with the eigenvalues in falling order of modulus. */
clifford_status spin_schur_of_pencil(spin_pool *pool, spin_schur *out, size_t n,
                                     const spin_wide *numerator, const spin_wide *divisor);

/* The function of upper that is -1 on the chosen eigenvalues and 1 on the others; or NULL. */
spin_complex *spin_schur_sign(spin_pool *pool, const spin_schur *schur, spin_axes chosen);

/* The real part of factor basis triangle basis^H. */
void spin_schur_real_part(const spin_schur *schur, spin_wide *out, spin_complex factor,
                          const spin_complex *triangle);

/* The middle of the widest stretch of [low, high] that holds none of the values. */
spin_wide spin_widest_gap(size_t count, const spin_wide *values, spin_wide low, spin_wide high);

/* Orthonormal vectors in a row, each with a value. */
typedef struct spin_vectors {
    size_t count, length;
    spin_wide *entries, *values;
} spin_vectors;

/* The right singular vectors of a matrix that is not wider than tall, by falling singular value. */
clifford_status spin_singular_vectors(spin_pool *pool, spin_vectors *out, size_t rows,
                                      size_t columns, const spin_wide *matrix);

/* Keeps those whose singular value is within the tolerance, but no fewer than least. */
void spin_keep_kernel(spin_vectors *vectors, spin_wide tolerance, size_t least);

/* Turns the vectors within their span until they are orthogonal under a diagonal metric too. The
 * values become their squares under it, rising. */
clifford_status spin_diagonalize(spin_pool *pool, spin_vectors *vectors, const spin_wide *metric);

#endif
