/* Exponentials, logarithms, powers and the like, of one multivector at a time. The conventions at
 * the top of spin.h hold here. */
#ifndef SPINLIFT_ROTORS_H
#define SPINLIFT_ROTORS_H

#include "lift.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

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

/* spin_normalize of an even x. An x that has odd terms is divided by its norm instead. So is an x
 * of one grade whose x ~x is negative, or whose unit rotor would only magnify its errors, and a
 * versor or an x of one grade that has no unit rotor. A norm that is zero within rounding is
 * CLIFFORD_ZERO_DIVISOR. */
clifford_status spin_multivector_normalize(const clifford_algebra *algebra,
                                           clifford_multivector *out,
                                           const clifford_multivector *x);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
