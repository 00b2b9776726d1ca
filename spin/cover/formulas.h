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
#ifndef SPINLIFT_SPIN_COVER_FORMULAS_H
#define SPINLIFT_SPIN_COVER_FORMULAS_H

#include "clifford/multivector.h"
#include "spin/spin.h"

#include <float.h>

/* What rounding may do to N, for each axis, as a share of the sum of the squared coefficients. */
#define SPIN_NORM_ROUNDING (16 * DBL_EPSILON)

/* w(a) */
static inline int spin_blade_weight(const clifford_algebra *algebra, clifford_blade blade) {
    return blade & algebra->null ? 0 : clifford_blade_is_odd(blade & algebra->negative) ? -1 : 1;
}

/* How far x is from a product of vectors, whatever their squares. x is not zero. */
double spin_versor_defect(const clifford_multivector *x, clifford_term largest);

/* A versor's N and its sum of squares, over the blades without a null axis, in a scale where a
 * unit versor has N = unit. */
typedef struct spin_norm {
    long double value, squares, unit;
} spin_norm;

/* N cancels for a large boost, and dividing by what is left would spoil every entry. So this sets
 * a value that is unit or -unit, within its uncertainty, to that. It refuses one that may be zero,
 * and one that may be either when the sign is open. */
clifford_status spin_norm_settle(spin_norm *norm, unsigned n, double defect, bool sign_is_open);

/* The rounding error of a cover, over its largest entry. With several large boosts the rotor's
 * squares far exceed that entry, and the sums cancel. */
double spin_cover_rounding(const spin_norm *norm, size_t n, const double *matrix);

/* spin_cover by the sparse method alone. */
clifford_status spin_cover_sparse(const clifford_algebra *algebra, double *matrix,
                                  const clifford_multivector *versor, const spin_options *options);

/* Covers a dense rotor in O(n 2^n), for six axes or more, none of them null. scratch is as long as
 * the rotor. Returns false for a rotor that is extreme or at fault, which the sparse method then
 * decides. */
bool spin_cover_dense(const clifford_algebra *algebra, double *matrix, const double *rotor,
                      double *scratch, const spin_options *options, double *defect);

/* What one look at a dense rotor finds. */
typedef struct spin_survey {
    double norm, squares;
    clifford_blade largest;
    double defect; /* as spin_versor_defect has it */
} spin_survey;

/* bivector gets, as an antisymmetric matrix, the bivector part of the rotor over its largest term
 * under the Euclidean metric. Returns false if the squares are out of the range of doubles. */
typedef bool spin_survey_kernel(const clifford_algebra *algebra, spin_survey *survey,
                                double *bivector, const double *rotor, double *scratch);
CLIFFORD_DECLARE_KERNEL(spin_survey_kernel, spin_survey_rotor);

/* Sums of squares between these have lost nothing to underflow, and leave room to multiply. */
#define SPIN_SQUARES_LOW 0x1p-600
#define SPIN_SQUARES_HIGH 0x1p600

#endif
