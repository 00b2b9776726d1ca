/* Schur, singular value and symmetric eigenvalue decompositions of small matrices.
 *
 * LAPACK computes them in doubles, so they have a double's accuracy although they are stored as
 * long doubles. All results live in the pool. */
#ifndef SPINLIFT_SPIN_LINALG_DECOMPOSE_H
#define SPINLIFT_SPIN_LINALG_DECOMPOSE_H

#include "spin/linalg/wide.h"

#include <complex.h>

typedef long double complex spin_complex;

/* A complex Schur form. With Q the unitary basis, U the triangle upper and V the triangle divisor,
 * a matrix is Q U Q^H. A pencil, which is a quotient N D^-1 kept as its two matrices, is Q U V^-1
 * Q^H. */
typedef struct spin_schur {
    size_t n;
    spin_complex *basis, *upper, *divisor;
} spin_schur;

static inline spin_complex spin_eigenvalue(const spin_schur *schur, size_t k) {
    return schur->upper[k * schur->n + k];
}

/* The Schur form of a real matrix. */
clifford_status spin_schur_of(spin_pool *pool, spin_schur *out, size_t n, const spin_wide *matrix);

/* The Schur form of numerator divisor^-1, found by the QZ algorithm without dividing. The
 * eigenvalues come in falling order of modulus. */
clifford_status spin_schur_of_pencil(spin_pool *pool, spin_schur *out, size_t n,
                                     const spin_wide *numerator, const spin_wide *divisor);

/* The triangular matrix f(U), where f is -1 on the chosen eigenvalues and 1 on the others. Bit k of
 * chosen stands for eigenvalue k. Returns NULL if memory has run out. */
spin_complex *spin_schur_sign(spin_pool *pool, const spin_schur *schur, spin_axes chosen);

/* Takes a function of U back to the original axes: out is the real part of factor Q triangle
 * Q^H. */
void spin_schur_real_part(const spin_schur *schur, spin_wide *out, spin_complex factor,
                          const spin_complex *triangle);

/* The middle of the widest interval within [low, high] that holds none of the values. Dividing
 * eigenvalues there keeps close ones on the same side, which spin_schur_sign needs to be
 * accurate. */
spin_wide spin_widest_gap(size_t count, const spin_wide *values, spin_wide low, spin_wide high);

/* A list of orthonormal vectors, stored one after another. Each has a value: a singular value, or
 * its square under a metric. */
typedef struct spin_vectors {
    size_t count, length;
    spin_wide *entries, *values;
} spin_vectors;

/* The right singular vectors of a matrix with rows >= columns, in falling order of singular
 * value. */
clifford_status spin_singular_vectors(spin_pool *pool, spin_vectors *out, size_t rows,
                                      size_t columns, const spin_wide *matrix);

/* Reduces singular vectors to a basis of the matrix's kernel. It keeps those whose singular value
 * is at most the tolerance, and in any case the last `least` of them. */
void spin_keep_kernel(spin_vectors *vectors, spin_wide tolerance, size_t least);

/* Replaces the vectors by an orthonormal basis of their span that is also orthogonal under a
 * diagonal metric. The values become the vectors' squares under that metric, in rising order. */
clifford_status spin_diagonalize(spin_pool *pool, spin_vectors *vectors, const spin_wide *metric);

#endif
