/* Bivectors as antisymmetric matrices: conversion, rank, scaling and power series. The notation is
 * that of wide.h. */
#ifndef SPINLIFT_SPIN_LINALG_BIVECTOR_MATRIX_H
#define SPINLIFT_SPIN_LINALG_BIVECTOR_MATRIX_H

#include "clifford/simple_exp.h"
#include "spin/linalg/wide.h"

/* Sets the coefficient of e_i e_j, which the matrix holds twice with opposite signs. */
static inline void spin_bivector_set(size_t n, spin_wide *b, size_t i, size_t j, spin_wide value) {
    b[i * n + j] = value;
    b[j * n + i] = -value;
}

/* Checks that the multivector is a bivector. Then makes the space of the axes that it uses, and its
 * matrix over that space, in the pool. */
clifford_status spin_bivector_read(const clifford_algebra *algebra, spin_pool *pool,
                                   spin_space *space, spin_wide **b,
                                   const clifford_multivector *bivector);

/* Rounds the matrix to doubles and stores it as a multivector. */
clifford_status spin_bivector_write(const spin_space *space, clifford_multivector *bivector,
                                    const spin_wide *b);

/* Solves A = 2bG for b, and may work in place. Terms in two null axes leave no trace in A, so they
 * come out as zero. */
void spin_bivector_from_generator(const spin_space *space, spin_wide *b,
                                  const spin_wide *generator);

/* Returns the largest magnitude of a term in two non-null axes, and stores those axes as i < j. */
spin_wide spin_bivector_largest(const spin_space *space, const spin_wide *b, size_t *i, size_t *j);

/* The scalar part of the bivector's square. The sum is compensated, because its terms cancel for a
 * nearly null bivector. */
clifford_square spin_bivector_square(const spin_space *space, const spin_wide *b);

/* Adds weight times the outer product of rows i and j to b: one step of antisymmetric elimination.
 * Only the leading size axes change, and rows and columns i and j do not. The row length is n. */
void spin_bivector_add_wedge(size_t size, size_t n, spin_wide *b, size_t i, size_t j,
                             spin_wide weight);

/* Divides each null axis k by the power of two, 2^exponents[k], that brings its row near the
 * reference size. Scaling a null axis preserves every product of the algebra, so a result can be
 * computed in these units and scaled back exactly. Accuracy then does not depend on the unit in
 * which the user measures translations. */
void spin_balance_null_axes(const spin_space *space, spin_wide *b, int *exponents,
                            spin_wide reference);

/* Multiplies each null axis k by 2^exponents[k], which undoes the balancing. */
void spin_unbalance_null_axes(const spin_space *space, spin_wide *b, const int *exponents);

/* A reference size for balancing: the largest term in non-null axes, but at least floor. If both
 * are zero, it is the largest term of all. */
spin_wide spin_balance_reference(const spin_space *space, const spin_wide *b, spin_wide floor);

/* The rank of b without the skipped axes, which is twice its number of planes. What is no more than
 * the rounding of a double counts as zero. That rounding is taken relative to the largest entry, or
 * to floor if that is larger. */
clifford_status spin_bivector_rank(const spin_space *space, size_t *rank, const spin_wide *b,
                                   spin_axes skipped, spin_wide floor);

/* The number of terms summed for tanh and atanh. Within the radius below, the first omitted term is
 * under 8^-24 = 2^-72 of the result, which a long double of 64 bits does not see. */
enum { SPIN_SERIES_TERMS = 12 };

/* The largest spin_non_null_norm for which those series are used. Past it, exp halves its argument
 * first, and log takes another method. */
#define SPIN_SERIES_RADIUS 0.125L

/* Replaces b by the sum over k of coefficients[k] (bG)^(2k) b, which is an odd function of b. */
clifford_status spin_bivector_series(const spin_space *space, spin_wide *b,
                                     const spin_wide coefficients[SPIN_SERIES_TERMS]);

#endif
