/* Bivectors as skew matrices over a space. */
#ifndef SPINLIFT_SPIN_WIDE_BIVECTOR_MATRIX_H
#define SPINLIFT_SPIN_WIDE_BIVECTOR_MATRIX_H

#include "spin/wide/wide.h"

static inline void spin_skew_set(size_t n, spin_wide *skew, size_t i, size_t j, spin_wide value) {
    skew[i * n + j] = value;
    skew[j * n + i] = -value;
}

/* Checks the operand, and makes the space of its axes and its matrix. */
clifford_status spin_skew_read(const clifford_algebra *algebra, spin_pool *pool, spin_space *space,
                               spin_wide **skew, const clifford_multivector *bivector);
clifford_status spin_skew_write(const spin_space *space, clifford_multivector *bivector,
                                const spin_wide *skew);

/* The bivector of a generator, with no term in two null axes; skew may be generator. */
void spin_skew_from_generator(const spin_space *space, spin_wide *skew, const spin_wide *generator);

/* The largest magnitude between axes that are not null, and its place, with i < j. */
spin_wide spin_skew_largest(const spin_space *space, const spin_wide *skew, size_t *i, size_t *j);

/* The scalar part of the bivector's square, without the cancellation of a nearly null one. */
spin_wide spin_skew_square(const spin_space *space, const spin_wide *skew);

/* Adds weight (row i ^ row j) to the other rows and columns below size. */
void spin_skew_update(size_t size, size_t n, spin_wide *skew, size_t i, size_t j, spin_wide weight);

/* Scaling a null axis is an automorphism. This scales each by the power of two that brings its row
 * near the reference, so that the unit of length has no effect on accuracy. */
void spin_skew_balance(const spin_space *space, spin_wide *skew, int *exponents,
                       spin_wide reference);
void spin_skew_unbalance(const spin_space *space, spin_wide *skew, const int *exponents);

/* The reference that brings the null rows to the size of the others, or of the floor. */
spin_wide spin_skew_reference(const spin_space *space, const spin_wide *skew, spin_wide floor);

/* The rank without the skipped axes, ignoring rounding in a double as large as the largest entry or
 * the floor. */
clifford_status spin_skew_rank(const spin_space *space, size_t *rank, const spin_wide *skew,
                               spin_axes skipped, spin_wide floor);

enum { SPIN_SERIES_TERMS = 12 };
#define SPIN_SERIES_RADIUS 0.125L

/* Replaces b by the sum of coefficients[k] (bG)^2k b. For tanh and its inverse, that is exact when
 * the regular norm is within SPIN_SERIES_RADIUS. */
clifford_status spin_skew_series(const spin_space *space, spin_wide *skew,
                                 const spin_wide coefficients[SPIN_SERIES_TERMS]);

#endif
