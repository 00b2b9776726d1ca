/* The rotation or rigid motion that best takes given vectors to others.
 *
 * For pairs (a, b) with weights w, a fit finds the matrix X of the group that minimises the sum of
 * w |X a - b|^2, or the pose [A t] that minimises the sum of w |A a + t - b|^2. The norm is the
 * plain sum of squares, whatever the metric. Any lift takes the result. The rules at the top of
 * clifford.h hold here too. LAPACK. */
#ifndef SPINLIFT_FIT_H
#define SPINLIFT_FIT_H

#include "spin.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* What is known of the pairs so far, in O(n^2) memory. Threads may solve one fit at the same time,
 * but not while one of them adds to it. */
typedef struct spin_fit spin_fit;

typedef enum spin_fit_kind {
    SPIN_FIT_MATRIX = 0, /* vectors of n doubles; the result is n*n, as for spin_lift */
    SPIN_FIT_POSE = 1    /* points of n-1 doubles; the result is (n-1)*n, as for spin_lift_poses */
} spin_fit_kind;

/* Makes a fit with no pairs. The algebra needs a non-null axis, and for a pose exactly one null
 * axis; any other is CLIFFORD_WRONG_SIGNATURE. */
clifford_status spin_fit_new(const clifford_algebra *algebra, spin_fit **out, spin_fit_kind kind);

/* Frees a fit; NULL is allowed. */
void spin_fit_free(spin_fit *fit);

/* Adds count pairs: before holds the a of each, and after the b. weights holds count doubles, or
 * is NULL for weights of 1. The result does not depend on how the pairs are divided among calls.
 * Refusals: CLIFFORD_NOT_FINITE, _NEGATIVE_WEIGHT. Then no pair of the call is added, and *fault,
 * unless fault is NULL, is the index of the first bad one. O(n^2) a pair, with no allocation. */
clifford_status spin_fit_add(spin_fit *fit, size_t count, const double *before, const double *after,
                             const double *weights, size_t *fault);

/* The best matrix or pose for the pairs so far; more may be added afterwards. *residual, unless
 * residual is NULL, gets the root of the least sum.
 * Where several fit equally well, the result is the one nearest the identity, and *is_unique is 0;
 * otherwise it is 1. With is_unique NULL, such pairs are refused as CLIFFORD_UNDETERMINED.
 * In an indefinite signature the minimum is found by iteration. If there is none, or doubles cannot
 * locate it, the status is CLIFFORD_NO_CONVERGENCE. Also CLIFFORD_OVERFLOW. After a failure the
 * results are unchanged. O(n^3), for each step of the iteration if there is one. */
clifford_status spin_fit_solve(const spin_fit *fit, double *out, double *residual, int *is_unique);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
