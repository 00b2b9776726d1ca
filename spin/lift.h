/* From a matrix to its rotor and back, and the steps on the way. The conventions at the top of
 * spin.h hold here. */
#ifndef SPINLIFT_LIFT_H
#define SPINLIFT_LIFT_H

#include "clifford.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* ---- Options ---- */

/* The defect of an input says how far it is from being a matrix of the group, or a versor. The
 * default tolerance accepts input that was rounded to a few digits, and refuses a defect that is
 * larger. */
#define SPIN_DEFAULT_TOLERANCE 1e-2

/* Lift every component of O(p,q), to a versor that may be odd. */
#define SPIN_PIN 1U

/* Start from SPIN_OPTIONS_INIT, which lets later releases add members. A NULL pointer to options
 * means the defaults. */
typedef struct spin_options {
    size_t size;      /* of this struct */
    double tolerance; /* the largest defect that is accepted: at least 0, below 1 */
    double *defects;  /* if not NULL, gets each input's defect, refused or not */
    uint64_t flags;   /* 0 or SPIN_PIN */
} spin_options;

#define SPIN_OPTIONS_INIT                                                                          \
    { sizeof(spin_options), SPIN_DEFAULT_TOLERANCE, NULL, 0 }

/* ---- Lift and cover ---- */

/* The unit rotor that covers a matrix. Of the two such rotors, R and -R, it is the one whose first
 * term is positive. At a half-turn, leading terms that are within the matrix's own uncertainty are
 * dropped first, so that noise does not decide. A sparse matrix gives a sparse rotor. The relative
 * error is at most 4 n eps max(1, max |X[i][j]|). If the matrix has both a boost and a shear, the
 * error of the terms with a null axis may be larger by another factor of max |X[i][j]|;
 * spin_lift_poses avoids that. Refusals: CLIFFORD_NOT_FINITE, _NOT_IN_GROUP, _PRECISION_LOST,
 * _REFLECTION, _TIME_REVERSED, _TOO_MANY_AXES, _TOO_MANY_TERMS. O(n^3 + n terms). */
clifford_status spin_lift(const clifford_algebra *algebra, clifford_multivector *rotor,
                          const double *matrix, const spin_options *options);

/* Lifts count matrices to dense rotors of 2^(n-1) doubles each, on vector instructions, for n up to
 * 28. A refused matrix does not stop the others: its rotor is filled with NaN, and the first
 * failure is returned. The array `each`, unless it is NULL, gets the status of every matrix. A
 * dense rotor is even, so determinant -1 is refused even under SPIN_PIN. A matrix costs O(n 2^n).
 * With no null axes, one that is well within the tolerance needs no allocation. */
clifford_status spin_lift_batch(const clifford_algebra *algebra, size_t count,
                                const double *matrices, double *rotors, clifford_status *each,
                                const spin_options *options);

/* The paper's Phi: the matrix of a versor R, even or odd, at any scale. Anything further than the
 * tolerance from a versor is CLIFFORD_NOT_VERSOR. O(n^2 terms).
 *
 * A boost can be so large that rounding hides the sign of the norm R ~R. An even R is then taken
 * for a unit rotor. An odd R, or any R under SPIN_PIN, is then CLIFFORD_PRECISION_LOST.
 *
 * For a unit versor, the error of each entry is at most 8 n eps times the sum of the squared
 * coefficients. With several large boosts that can be much of the largest entry, and the defect
 * that is reported then includes it. A versor that is not a unit is divided by R ~R, which under a
 * boost adds a relative error of eps max |X[i][j]|. */
clifford_status spin_cover(const clifford_algebra *algebra, double *matrix,
                           const clifford_multivector *versor, const spin_options *options);

/* Covers count dense rotors, with failures reported as by spin_lift_batch. */
clifford_status spin_cover_batch(const clifford_algebra *algebra, size_t count,
                                 const double *rotors, double *matrices, clifford_status *each,
                                 const spin_options *options);

/* A random matrix of the group: a uniform rotation, boosts of which the largest has the given
 * rapidity, and another uniform rotation. Set *state to a seed; each call advances it. A
 * negative rapidity is CLIFFORD_BAD_ARGUMENT. Also CLIFFORD_NOT_FINITE, _OVERFLOW. O(n^3). */
clifford_status spin_random(const clifford_algebra *algebra, double *matrix, uint64_t *state,
                            double rapidity);

/* ---- The steps of a lift ---- */

/* With i < j the axes of the plane and t the angle, a factor's matrix in that plane is: */
typedef enum spin_factor_kind {
    SPIN_ROTATION = 0,  /* [cos t, -sin t; sin t, cos t], for axes of one sign */
    SPIN_BOOST = 1,     /* [cosh t, sinh t; sinh t, cosh t], for axes of opposite signs */
    SPIN_SHEAR = 2,     /* the identity, with t in the null axis's row and the other's column */
    SPIN_REFLECTION = 3 /* -1 on one axis, which is not null */
} spin_factor_kind;

/* One Givens factor. Its rotor is cosine - e_i^2 sine e_i e_j, where in a shear i stands for the
 * axis that is not null. A reflection's versor is its axis. */
typedef struct spin_factor {
    spin_factor_kind kind;
    uint16_t plane[2]; /* i < j, counted from 1; a reflection has its axis twice */
    double cosine;     /* cos t/2; cosh t/2 in a boost; 1 in a shear or a reflection */
    double sine;       /* sin t/2; sinh t/2 in a boost; t/2 in a shear; 0 in a reflection */
} spin_factor;

/* The factor of an angle in the plane i < j, whose axes decide the kind. With i == j and an angle
 * of 0, the reflection of that axis. Refusals: CLIFFORD_NO_SUCH_AXIS, _NOT_FINITE, _OVERFLOW. */
clifford_status spin_factor_from_angle(const clifford_algebra *algebra, spin_factor *out,
                                       unsigned i, unsigned j, double angle);

/* The angle t of a factor. For a rotation it lies between -2 pi and 2 pi, because t and t + 2 pi
 * give the same matrix but opposite rotors. */
double spin_factor_angle(const spin_factor *factor);

/* A factor's logarithm, the bivector -e_i^2 (t/2) e_i e_j. A reflection has
 * CLIFFORD_NO_LOGARITHM. */
clifford_status spin_factor_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                                const spin_factor *factor);

/* The paper's Psi: the matrix of v -> Bv - vB for a bivector B. Refusals: CLIFFORD_WRONG_GRADE,
 * _OVERFLOW. O(n^2). */
clifford_status spin_psi(const clifford_algebra *algebra, double *matrix,
                         const clifford_multivector *bivector);

/* The bivector that Psi maps to a matrix of so(p,q), with no term in two null axes. The defect is
 * the largest entry of the difference between the matrix and Psi of that bivector, divided by the
 * largest entry of the matrix. Past the tolerance it is CLIFFORD_NOT_IN_GROUP. O(n^2). */
clifford_status spin_psi_inverse(const clifford_algebra *algebra, clifford_multivector *bivector,
                                 const double *matrix, const spin_options *options);

/* The closed-form exponential of a bivector whose square is a scalar; any other is
 * CLIFFORD_NOT_SIMPLE. An angle that comes from several terms, and is too large to be rounded
 * within 1e-8, is CLIFFORD_PRECISION_LOST. O(n^2). */
clifford_status spin_exp_simple(const clifford_algebra *algebra, clifford_multivector *rotor,
                                const clifford_multivector *bivector);

/* ---- The polar route (no null axes) ---- */

/* The decomposition X = V P, with V orthogonal and P positive definite, both in SO+(p,q), and the
 * symmetric logarithm of P. Any of the three results may be NULL. Refuses as spin_factorize does,
 * and null axes are CLIFFORD_WRONG_SIGNATURE. Under SPIN_PIN, V may lie in any component. O(n^3).
 * LAPACK. */
clifford_status spin_polar(const clifford_algebra *algebra, double *orthogonal, double *positive,
                           double *logarithm, const double *matrix, const spin_options *options);

/* The lifts of V and of P. The second is positive definite in a BP1 basis, and the product of the
 * two is the rotor of spin_lift. The results are two different objects. Refuses as spin_lift does.
 * O(n^3 + n^2 terms). LAPACK. */
clifford_status spin_lift_polar(const clifford_algebra *algebra, clifford_multivector *orthogonal,
                                clifford_multivector *positive, const double *matrix,
                                const spin_options *options);

/* The rotor of spin_lift by the polar route, which keeps the direction of a large boost to within
 * rounding. It is the product of those two lifts, with the exact zeros of a half-turn. Refuses and
 * costs as spin_lift_polar. LAPACK. */
clifford_status spin_lift_by_polar(const clifford_algebra *algebra, clifford_multivector *rotor,
                                   const double *matrix, const spin_options *options);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
