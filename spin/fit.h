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
 * is NULL for weights of 1. A pair of infinite weight is fitted first, and the others only use the
 * freedom that it leaves. The result does not depend on how the pairs are divided among calls.
 * Refusals: CLIFFORD_NOT_FINITE, _NEGATIVE_WEIGHT. Then no pair of the call is added, and *fault,
 * unless fault is NULL, is the index of the first bad one. O(n^2) a pair. It allocates only for a
 * weight that is infinite, or differs from the first by a factor of over 2^15. */
clifford_status spin_fit_add(spin_fit *fit, size_t count, const double *before, const double *after,
                             const double *weights, size_t *fault);

/* The best matrix or pose for the pairs so far; more may be added afterwards. *residual, unless
 * residual is NULL, gets the root of the least sum, without the pairs of infinite weight. If
 * there are several of those, and no motion holds them all, the status is CLIFFORD_NOT_FINITE.
 * Where several fit equally well, the result is the one nearest the identity, and *is_unique is 0;
 * otherwise it is 1. With is_unique NULL, such pairs are refused as CLIFFORD_UNDETERMINED.
 * In an indefinite signature the minimum is found by iteration. If there is none, or doubles cannot
 * locate it, the status is CLIFFORD_NO_CONVERGENCE. Also CLIFFORD_OVERFLOW. After a failure the
 * results are unchanged. O(n^3), for each step of the iteration if there is one. */
clifford_status spin_fit_solve(const spin_fit *fit, double *out, double *residual, int *is_unique);

/* ---- Batches. Failures are reported as by spin_lift_batch. ---- */

typedef struct spin_fit_summary {
    double scale, residual;
    double is_unique; /* 1 or 0; a double, so that it too is NaN for a refused fit */
} spin_fit_summary;

/* Solves count separate fits, each of the same positive number of pairs, and refuses as the
 * functions above do. The lists of vectors, and of weights unless that is NULL, lie end to end.
 * With with_scale it minimises the sum of w |s X a - b|^2, or of w |s A a + t - b|^2, over s >= 0
 * too. Otherwise, and where the pairs leave it open, s is 1.
 *
 * In a definite signature of up to eight axes it runs on vector instructions. An entry of X is then
 * within (pairs + 8 n) eps sqrt(sum w |a|^2 sum w |b|^2) / g of the exact fit's, where g is the sum
 * of the two least singular values of sum w b a', or their difference if its determinant is
 * negative. For a pose, a and b are measured from their means. */
clifford_status spin_fit_batch(const clifford_algebra *algebra, spin_fit_kind kind, int with_scale,
                               size_t count, size_t pairs, const double *before,
                               const double *after, const double *weights, double *out,
                               spin_fit_summary *summaries, clifford_status *each);

/* The rotation nearest each matrix X in the Frobenius norm, whatever its determinant. Of several,
 * it is the one nearest the identity. The signature must be definite. An entry's error is at most
 * 8 n eps |X| / g, with the g above for X itself. Refusals: CLIFFORD_NOT_FINITE. */
clifford_status spin_nearest_rotation_batch(const clifford_algebra *algebra, size_t count,
                                            const double *matrices, double *rotations,
                                            clifford_status *each);

/* Splits each matrix X into the scale s > 0 and the G of SO+(p,q) that minimise |X - s G| in the
 * Frobenius norm. The defect is that distance over |X|, both without the shears. Past the
 * tolerance, or if there is no single minimum, the status is CLIFFORD_NOT_IN_GROUP. For an exact
 * multiple, the relative errors of s and G are at most 16 n eps max(1, max |G[i][j]|), or that
 * times the least cosh of the rapidities if every non-null axis takes part in a boost.
 *
 * A pose is given with its last row, as n*n doubles, and the result has none. Its block A is split
 * in the same way. The last row is 0 ... 0 h, where h is 1 or s, and t is divided by h. */
clifford_status spin_unscale_batch(const clifford_algebra *algebra, spin_fit_kind kind,
                                   size_t count, const double *scaled, double *out, double *scales,
                                   clifford_status *each, const spin_options *options);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
