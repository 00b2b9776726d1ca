/* Rotors as lists of Givens factors, in up to CLIFFORD_MAX_AXES axes. The conventions at the top of
 * spin.h hold here. */
#ifndef SPINLIFT_FACTORS_H
#define SPINLIFT_FACTORS_H

#include "lift.h"

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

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

/* The other versor with the same matrix. It too may grow by up to two factors. With one positive
 * axis or none, and no negative one, no list stands for it: CLIFFORD_WRONG_SIGNATURE. O(factors).
 */
clifford_status spin_factors_negative(const clifford_algebra *algebra, spin_factors *out,
                                      const spin_factors *factors);

/* The product of count lists, as those lists end to end. O(factors). */
clifford_status spin_factors_join(const clifford_algebra *algebra, spin_factors *out, size_t count,
                                  const spin_factors *const *lists);

/* exp(B) with its sign, for the n(n-1)/2 coefficients of a dense bivector: e12, e13, e23, e14, ...
 * The list is no longer than one of spin_factors_product, unless the matrix of exp(B) has
 * large entries. It may then repeat a root of exp(B), inside a change of frame. Refusals:
 * CLIFFORD_NOT_FINITE, _OVERFLOW, _PRECISION_LOST if fewer than about eight digits would be right,
 * and _WRONG_SIGNATURE if all axes are null. O(n^3), times log |B| in an indefinite metric. LAPACK.
 */
clifford_status spin_factors_exp(const clifford_algebra *algebra, spin_factors *out,
                                 const double *bivector);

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

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
