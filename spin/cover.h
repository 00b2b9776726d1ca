/* What the sparse cover and the dense kernels share.
 *
 * With w(a) = e_a ~e_a and g_i the square of axis i, a versor R has the norm N = sum w(a) R_a^2,
 * and
 *
 *     X[j][j] = 1 - 2 D_j / N,    X[i][j] = 2 g_j (P - Q) / N,    X[j][i] = -2 g_i (P + Q) / N
 *
 * for i < j. D_j is the part of N from blades with axis j. P sums R_a R_(a+i+j), and Q sums
 * R_(a+i) R_(a+j), over the blades a without i and j, each times w(a) and times -1 for every axis
 * of a between i and j. */
#ifndef SPINLIFT_SPIN_COVER_H
#define SPINLIFT_SPIN_COVER_H

#include "clifford/multivector.h"
#include "spin/spin.h"

#include <float.h>

/* What rounding may do to N, for each axis, as a share of the sum of the squared coefficients. */
#define SPIN_NORM_ROUNDING (16 * DBL_EPSILON)

/* How far x is from a product of vectors, whatever their squares. x is not zero. */
double spin_versor_defect(const clifford_multivector *x, clifford_term largest);

/* spin_cover by the sparse method alone. */
clifford_status spin_cover_sparse(const clifford_algebra *algebra, double *matrix,
                                  const clifford_multivector *versor, const spin_options *options);

#endif
