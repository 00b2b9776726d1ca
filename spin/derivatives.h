/* Derivatives on the spin group: the adjoint, and the Jacobian of exp with its inverse. The
 * conventions at the top of spin.h and batches.h hold here, and failures are reported as by
 * spin_lift_batch. Each result is a square matrix, stored by rows, that acts on tangents. */
#ifndef SPINLIFT_DERIVATIVES_H
#define SPINLIFT_DERIVATIVES_H

#include "lift.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* What a tangent is. SPIN_TWISTS means the rotation vectors of (3,0) or the twists of (3,0,1), as
 * spin_from_twists has them, and any other metric is then CLIFFORD_WRONG_SIGNATURE. */
typedef enum spin_tangents { SPIN_BIVECTORS = 0, SPIN_TWISTS = 1 } spin_tangents;

/* For each unit rotor x, the matrix A with x exp(t) x^-1 = exp(A t). A rotor is judged as in
 * spin_log_batch. An entry is off by at most 4 n eps times the sum of the rotor's squared
 * coefficients. O(n^4 2^n) an item. LAPACK. */
clifford_status spin_adjoint_batch(const clifford_algebra *algebra, spin_tangents kind,
                                   size_t count, const double *rotors, double *matrices,
                                   clifford_status *each, const spin_options *options);

/* For each tangent t, the matrix J with exp(t + d) = exp(t) exp(J d) to first order. This is the
 * right Jacobian, and the left one is that of -t.
 *
 * With s the sum of the squares of t's coefficients without a null axis, an entry is off by at most
 * 8 (1 + s) eps times the largest. Near t = 0 the small entries keep their own digits too. Angles
 * and rapidities past about 7e7 are CLIFFORD_PRECISION_LOST. O(n^6 log s) an item. */
clifford_status spin_jacobian_batch(const clifford_algebra *algebra, spin_tangents kind,
                                    size_t count, const double *tangents, double *matrices,
                                    clifford_status *each);

/* The inverse of that matrix, so that log(exp(t) exp(d)) = t + J^-1 d to first order. It is found
 * without J, and so keeps its digits under a large boost. J is singular where an angle, or from
 * four axes on the sum or difference of two, is a whole number of full turns other than none.
 * Within rounding of that, the status is CLIFFORD_ZERO_DIVISOR. Near it, the error bound above
 * grows with the largest entry. */
clifford_status spin_inverse_jacobian_batch(const clifford_algebra *algebra, spin_tangents kind,
                                            size_t count, const double *tangents, double *matrices,
                                            clifford_status *each);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
