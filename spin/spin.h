/* The double cover of SO+(p,q) by Spin+(p,q), in both directions.
 *
 * A rotor R covers the matrix X when R e_j R^-1 = sum_i X[i][j] e_i. An odd versor acts with a
 * minus sign. A matrix is n*n doubles, by rows. Under null axes, X leaves each null axis fixed.
 * The rules at the top of clifford.h hold here too. Arrays may not overlap unless a function says
 * so. Functions marked LAPACK need BLAS and LAPACK in a static link; the others need only libm. */
#ifndef SPINLIFT_SPIN_H
#define SPINLIFT_SPIN_H

#include "clifford.h"

#include <stdio.h>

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

/* ---- Factored rotors, up to CLIFFORD_MAX_AXES axes ---- */

/* A list of factors. It stands for their product from left to right, as a matrix and as a versor
 * with its sign. A result list may be one of the inputs, and is unchanged after a failure. */
typedef struct spin_factors spin_factors;

/* Makes an empty list, which stands for 1. */
clifford_status spin_factors_new(spin_factors **out);

/* Frees a list; NULL is allowed. */
void spin_factors_free(spin_factors *factors);

/* The number of factors, and the factors. The array is valid until the list next changes. */
size_t spin_factors_count(const spin_factors *factors);
const spin_factor *spin_factors_items(const spin_factors *factors);

/* Replaces the list by a copy of count factors, after checking that each fits the algebra and
 * is a unit. O(count). */
clifford_status spin_factors_set(const clifford_algebra *algebra, spin_factors *out, size_t count,
                                 const spin_factor *items);

/* The Givens factorisation: at most n(n-1)/2 factors, none the identity, and under SPIN_PIN up to
 * two reflections. Their product is either of the two lifts. Refuses as spin_lift does. O(n^3). */
clifford_status spin_factorize(const clifford_algebra *algebra, spin_factors *out,
                               const double *matrix, const spin_options *options);

/* The same in a definite signature, as a circuit: every plane is (k, k+1), and the rotations are
 * listed in at most n layers of disjoint planes. Under SPIN_PIN one reflection may follow them. The
 * product is again either of the two lifts. Another signature is CLIFFORD_WRONG_SIGNATURE, and the
 * other refusals are those of spin_factorize, as is a defect that is more than rounding. O(n^3). */
clifford_status spin_factorize_adjacent(const clifford_algebra *algebra, spin_factors *out,
                                        const double *matrix, const spin_options *options);

/* Multiplies the factors out. Refusals: CLIFFORD_TOO_MANY_AXES, _TOO_MANY_TERMS, _OVERFLOW.
 * O(factors terms) at worst, O(n terms) for a factorisation. */
clifford_status spin_factors_expand(const clifford_algebra *algebra, clifford_multivector *versor,
                                    const spin_factors *factors);

/* The matrix of the factors, or CLIFFORD_OVERFLOW. O(n factors). */
clifford_status spin_factors_cover(const clifford_algebra *algebra, double *matrix,
                                   const spin_factors *factors);

/* Applies the factors to count vectors of n doubles each; out may be vectors. Refusals:
 * CLIFFORD_NOT_FINITE, _OVERFLOW. O(count factors). */
clifford_status spin_factors_apply(const clifford_algebra *algebra, double *out,
                                   const spin_factors *factors, size_t count,
                                   const double *vectors);

/* The inverse, both as a matrix and as a versor with its sign. To hold that sign, a list without
 * rotations may grow by up to two factors. O(factors). */
clifford_status spin_factors_inverse(const clifford_algebra *algebra, spin_factors *out,
                                     const spin_factors *factors);

/* The product ab with its sign, reduced again to at most n(n-1)/2 factors and any reflections.
 * With several null axes, up to four more shears for each pair of them keep the versor exact.
 * Where boosts leave fewer than about five digits, CLIFFORD_PRECISION_LOST. O(n^3) for lists in
 * the order of a factorisation, and O(n^2 factors) at worst. LAPACK. */
clifford_status spin_factors_product(const clifford_algebra *algebra, spin_factors *out,
                                     const spin_factors *a, const spin_factors *b);

/* Writes the metric and the factors to a binary stream, in a portable format without loss, and
 * flushes it, or returns CLIFFORD_IO_FAILED. 20 bytes a factor. */
clifford_status spin_factors_save(const clifford_algebra *algebra, FILE *stream,
                                  const spin_factors *factors);

/* Reads one saved list, and nothing past its end. A list of another metric is
 * CLIFFORD_WRONG_SIGNATURE. Damage, an early end and a later version are CLIFFORD_SYNTAX, and a
 * failed read is CLIFFORD_IO_FAILED. */
clifford_status spin_factors_load(const clifford_algebra *algebra, spin_factors *out, FILE *stream);

/* A blade of an algebra of any size: its axes, counted from 1, in rising order. */
typedef struct spin_blade {
    size_t grade;
    const unsigned *axes;
} spin_blade;

/* A coefficient, also in a form that cannot underflow: value = sign exp(logarithm). */
typedef struct spin_coefficient {
    double value;     /* zero or infinite past the range of a double */
    double logarithm; /* -infinity for zero */
    int sign;         /* -1, 0 or 1 */
} spin_coefficient;

/* The coefficients of count blades in the product of the factors, without expanding it. Each is a
 * Pfaffian, and is as accurate as a determinant: a true zero may come out as a tiny number, and a
 * value smaller than the rounding may come out as zero. Boosts that undo each other lose digits,
 * and may be CLIFFORD_PRECISION_LOST. The cost is that of spin_factors_product once, in O(n^2 +
 * factors) memory, and then O(n^3) for each blade, so ask for many in one call. LAPACK. */
clifford_status spin_factors_coefficients(const clifford_algebra *algebra, spin_coefficient *out,
                                          const spin_factors *factors, size_t count,
                                          const spin_blade *blades);

/* The same for one lift of a matrix. Up to 16 axes it is that of spin_lift. In more, it is the one
 * with a positive scalar part, wherever that is clearly not zero. The choice does not depend on the
 * blades. Refuses as spin_factorize does. O(n^3) each. LAPACK. */
clifford_status spin_lift_coefficients(const clifford_algebra *algebra, spin_coefficient *out,
                                       const double *matrix, size_t count, const spin_blade *blades,
                                       const spin_options *options);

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

/* ---- Computing with rotors (LAPACK) ----
 *
 * In the costs, n counts only the axes in use. A term that is not of grade 2 in a bivector is
 * CLIFFORD_WRONG_GRADE. A "unit rotor" may be off by SPIN_DEFAULT_TOLERANCE; past that it is
 * CLIFFORD_NOT_VERSOR, or CLIFFORD_WRONG_GRADE if odd terms are the cause. If a result may exist
 * but cannot be confirmed to about 1e-8, the status is CLIFFORD_PRECISION_LOST or
 * CLIFFORD_NO_CONVERGENCE. That includes nearly parallel translations along two null axes, if both
 * are longer than about 1e7.
 * An expanded rotor may also be CLIFFORD_OVERFLOW or CLIFFORD_TOO_MANY_TERMS. */

/* Splits a bivector into *count commuting simple bivectors that sum to it. parts holds half as many
 * multivectors as the algebra has axes, which the caller has made; those past *count become zero.
 * CLIFFORD_NO_SPLIT if the bivector, or one within rounding of it, has no real split. O(n^4). */
clifford_status spin_split(const clifford_algebra *algebra, clifford_multivector *const *parts,
                           size_t *count, const clifford_multivector *bivector);

/* The exponential of any bivector B. O(n^3 log |B| + n terms). */
clifford_status spin_exp(const clifford_algebra *algebra, clifford_multivector *rotor,
                         const clifford_multivector *bivector);

/* A bivector whose exponential is the unit rotor, sign included, or CLIFFORD_NO_LOGARITHM. Wherever
 * possible, at most one plane rotates by more than a half-turn. The cost is O(n^3 + n terms), and
 * O(n^4) with many half-turns. It can reach O(n^6) in six or more axes, if the rotor has boosts
 * together with half-turns or a sign that needs a full rotation. */
clifford_status spin_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                         const clifford_multivector *rotor);

/* The matrix that exp(bivector) covers, without expanding the rotor. O(n^3 log |B|). */
clifford_status spin_matrix_exp(const clifford_algebra *algebra, double *matrix,
                                const clifford_multivector *bivector);

/* A bivector whose exponential covers the matrix. It rotates by at most a half-turn in each plane,
 * and has no term in two null axes. Refuses as spin_factorize does without SPIN_PIN, or with
 * CLIFFORD_NO_LOGARITHM. It is as accurate as a lift. It costs O(n^4), or as much as spin_log if
 * the matrix has half-turns. */
clifford_status spin_matrix_log(const clifford_algebra *algebra, clifford_multivector *bivector,
                                const double *matrix, const spin_options *options);

/* The power exp(exponent log R) of a unit rotor, and its square root, which is the power 1/2. They
 * refuse as spin_log does, and cost a log and an exp. An exponent that makes an angle of more than
 * about 1e8 radians is CLIFFORD_PRECISION_LOST. */
clifford_status spin_power(const clifford_algebra *algebra, clifford_multivector *out,
                           const clifford_multivector *rotor, double exponent);
clifford_status spin_sqrt(const clifford_algebra *algebra, clifford_multivector *out,
                          const clifford_multivector *rotor);

/* a (a^-1 b)^t of unit rotors, which is a at t = 0 and b at t = 1. The sign of b decides the way
 * round; spin_follow picks the short one. Refuses and costs as spin_power. Boosts that cancel so
 * far that fewer than six digits remain are CLIFFORD_PRECISION_LOST. */
clifford_status spin_interpolate(const clifford_algebra *algebra, clifford_multivector *out,
                                 const clifford_multivector *a, const clifford_multivector *b,
                                 double t);

/* The unit rotor R for which ~R X has no bivector part, with the sign that is nearer X. It removes
 * the scale and the drift of a rotor. If X uses at most five axes, R is X (~X X)^(-1/2) whenever
 * the principal root exists, however far X is from a rotor; so 1 + b a gives the rotor from a line
 * a to a line b. In more axes X must be near a rotor, or the status is CLIFFORD_NOT_VERSOR or
 * _NO_CONVERGENCE. Other refusals: _NOT_VERSOR if there is no such root, _TIME_REVERSED if ~X X is
 * negative, _WRONG_GRADE if much of X is odd, and _PRECISION_LOST if the drift hides the scale of a
 * large boost. Past five axes it costs O(n^3 + n terms) without drift, and a few steps of
 * O(n^2 terms log terms) with it. */
clifford_status spin_normalize(const clifford_algebra *algebra, clifford_multivector *out,
                               const clifford_multivector *rotor);

/* Applies a versor to count vectors, each with a double for every axis of the algebra; out may be
 * vectors. Refuses as spin_cover does. After CLIFFORD_NOT_FINITE or CLIFFORD_OVERFLOW in a vector,
 * some of those before it may have been written. One cover and one matrix product. */
clifford_status spin_apply(const clifford_algebra *algebra, double *out,
                           const clifford_multivector *versor, size_t count, const double *vectors);

/* ---- Functions of any multivector (LAPACK) ----
 *
 * These take any multivector, and use the functions above where it is a multiple of a rotor or the
 * logarithm of one. */

/* The exponential. A scalar plus a bivector goes to spin_exp, and anything else to clifford_exp;
 * the costs and refusals are theirs. */
clifford_status spin_multivector_exp(const clifford_algebra *algebra, clifford_multivector *out,
                                     const clifford_multivector *x);

/* A real logarithm. A multiple of a rotor gives a scalar plus the bivector of spin_log, and is
 * refused as that refuses. A negative number is such a multiple if the algebra has a plane of
 * rotation; if it has none, the first negative axis serves as the imaginary unit. Anything else
 * gets its principal logarithm, and is refused as by clifford_log. */
clifford_status spin_multivector_log(const clifford_algebra *algebra, clifford_multivector *out,
                                     const clifford_multivector *x);

/* x to a real power; an exponent of 0.5 gives the square root. A whole exponent up to 1024 in
 * magnitude is multiplied out, and if it is negative, an x with no inverse is
 * CLIFFORD_ZERO_DIVISOR. Any other exponent gives exp(exponent log x), with the refusals of the two
 * functions above, unless it is whole and x has one term or no logarithm. An angle past about 1e8
 * is CLIFFORD_PRECISION_LOST. Zero to a positive power is 0, and to the power 0 it is 1. An
 * exponent that is NaN or infinite is CLIFFORD_NOT_FINITE. */
clifford_status spin_multivector_power(const clifford_algebra *algebra, clifford_multivector *out,
                                       const clifford_multivector *x, double exponent);

/* spin_normalize of an even x. An x that has odd terms is divided by its norm instead, and so is a
 * versor or an x of one grade that has no unit rotor. A norm of zero is CLIFFORD_ZERO_DIVISOR. */
clifford_status spin_multivector_normalize(const clifford_algebra *algebra,
                                           clifford_multivector *out,
                                           const clifford_multivector *x);

/* ---- Arithmetic on batches ----
 *
 * These take count items laid end to end, for n up to 28. A dense rotor has 2^(n-1) doubles. A
 * dense bivector has its n(n-1)/2 coefficients in order of bitmask: e12, e13, e23, e14, and so on.
 * Each item means what it does to the function for one multivector, and is refused as that refuses.
 * Failures are reported as by spin_lift_batch. In two to five axes, of any signature, an ordinary
 * item runs on vector instructions and needs no allocation. docs/batches.md has the
 * error bounds. */

/* The geometric product ab of each pair of even multivectors. Refusals: CLIFFORD_NOT_FINITE,
 * _OVERFLOW. O(4^n) a pair. */
clifford_status spin_multiply_batch(const clifford_algebra *algebra, size_t count, const double *a,
                                    const double *b, double *products);

/* Applies each unit rotor to its own vector of n doubles. A rotor's scale is divided out. Refuses
 * as spin_apply does. O(n 2^n) an item. */
clifford_status spin_apply_batch(const clifford_algebra *algebra, size_t count,
                                 const double *rotors, const double *vectors, double *images);

/* spin_exp of each dense bivector. The defects are 0. LAPACK. */
clifford_status spin_exp_batch(const clifford_algebra *algebra, size_t count,
                               const double *bivectors, double *rotors, clifford_status *each,
                               const spin_options *options);

/* spin_log of each unit rotor. Its defect is its relative distance from the result of
 * spin_normalize; past the tolerance it is CLIFFORD_NOT_VERSOR. LAPACK. */
clifford_status spin_log_batch(const clifford_algebra *algebra, size_t count, const double *rotors,
                               double *bivectors, clifford_status *each,
                               const spin_options *options);

/* spin_interpolate of each pair of unit rotors; t holds count doubles. The defect is the larger of
 * the two, as in spin_log_batch. LAPACK. */
clifford_status spin_interpolate_batch(const clifford_algebra *algebra, size_t count,
                                       const double *a, const double *b, const double *t,
                                       double *rotors, clifford_status *each,
                                       const spin_options *options);

/* spin_normalize of each dense rotor, and spin_nearest of each matrix, the second in any number of
 * axes. The defects say how far each item has moved, and the tolerance has no effect. LAPACK. */
clifford_status spin_normalize_batch(const clifford_algebra *algebra, size_t count,
                                     const double *drifted, double *rotors, clifford_status *each,
                                     const spin_options *options);
clifford_status spin_nearest_batch(const clifford_algebra *algebra, size_t count,
                                   const double *drifted, double *matrices, clifford_status *each,
                                   const spin_options *options);

/* ---- Poses, paths, drifted input and quaternions ---- */

/* A pose [A t], which takes x to A x + t, is n-1 rows of n doubles. Its algebra has exactly one
 * null axis, in any place; any other is CLIFFORD_WRONG_SIGNATURE. The plane a.x + d = 0, where the
 * dot is the metric's, is the vector a + d e_null, and the motor carries it to the moved plane. */

/* Poses to dense motors and back, with signs, costs and failures as in spin_lift_batch and
 * spin_cover_batch. A pose's defect is that of A alone, and t comes back to within rounding:
 * about eps |t| max |A[i][j]|. */
clifford_status spin_lift_poses(const clifford_algebra *algebra, size_t count, const double *poses,
                                double *motors, clifford_status *each, const spin_options *options);
clifford_status spin_cover_poses(const clifford_algebra *algebra, size_t count,
                                 const double *motors, double *poses, clifford_status *each,
                                 const spin_options *options);

/* Factors a pose: the list has the shears of t and then the factors of A. Refuses as spin_factorize
 * does. O(n^3). */
clifford_status spin_factorize_pose(const clifford_algebra *algebra, spin_factors *out,
                                    const double *pose, const spin_options *options);

/* The pose of a matrix that a cover has written. One that moves the null axis is
 * CLIFFORD_NOT_IN_GROUP. Under a boost such a matrix holds t only to eps |t| max |A[i][j]|^2, so
 * prefer spin_cover_poses or the next function. O(n^2). */
clifford_status spin_pose_from_matrix(const clifford_algebra *algebra, double *pose,
                                      const double *matrix);

/* The pose of a motion, from the matrix of its inverse, such as the cover of a reversed versor or
 * of inverted factors. That matrix holds t as accurately as a motor does. Refuses and costs as
 * spin_pose_from_matrix. */
clifford_status spin_pose_from_inverse(const clifford_algebra *algebra, double *pose,
                                       const double *inverse);

/* Removes the jumps of sign from a path. There are count rows of length doubles each, such as dense
 * rotors, quaternions or spin matrices. A row is negated if that brings it nearer the row before,
 * in the Euclidean norm. Under null axes the rows must be dense rotors, and blades with a null axis
 * do not count. On entry, previous holds the row before the first, or zeros at the start of a path;
 * on return it holds the last row. Rows of NaN, which refusals leave, are passed over. O(count
 * length). */
clifford_status spin_make_continuous(const clifford_algebra *algebra, size_t count, size_t length,
                                     double *rows, double *previous);

/* The same for one multivector: negates versor if that is nearer previous, then copies it there.
 * O(terms). */
clifford_status spin_follow(const clifford_algebra *algebra, clifford_multivector *versor,
                            clifford_multivector *previous);

/* Moves a drifted matrix to O(p,q), keeping its component; out may be matrix. In a definite
 * signature the result is the nearest in the Frobenius norm. In any other, the two diagonal blocks,
 * of the positive and of the negative axes, give their nearest orthogonal matrices. The two
 * off-diagonal blocks each give a boost, and the mean of those is used. Null axes become fixed, and
 * their rows are kept. A singular matrix is CLIFFORD_NOT_IN_GROUP, and a boost so large that
 * rounding hides its rotation is CLIFFORD_PRECISION_LOST. O(n^3). LAPACK. */
clifford_status spin_nearest(const clifford_algebra *algebra, double *out, const double *matrix);

/* The same for the A of a pose; t is kept. LAPACK. */
clifford_status spin_nearest_pose(const clifford_algebra *algebra, double *out, const double *pose);

/* Transposes count matrices in place. O(count n^2). */
clifford_status spin_transpose(const clifford_algebra *algebra, size_t count, double *matrices);

typedef enum spin_quaternion_order { SPIN_WXYZ = 0, SPIN_XYZW = 1 } spin_quaternion_order;

/* Dense rotors of (3,0) to Hamilton quaternions, as Eigen and SciPy have them, and back:
 * w + xi + yj + zk is w - x e23 + y e13 - z e12. Each is four doubles, scale and NaN are kept, and
 * the result may be the input. Another metric is CLIFFORD_WRONG_SIGNATURE. O(count). */
clifford_status spin_to_quaternions(const clifford_algebra *algebra, size_t count,
                                    const double *rotors, double *quaternions,
                                    spin_quaternion_order order);
clifford_status spin_from_quaternions(const clifford_algebra *algebra, size_t count,
                                      const double *quaternions, double *rotors,
                                      spin_quaternion_order order);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
