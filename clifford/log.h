/* The two halves of clifford_log: finding a logarithm, and confirming it. spin/rotors/ takes
 * them one at a time, because it compares this logarithm with that of a rotor. */
#ifndef SPINLIFT_CLIFFORD_LOG_H
#define SPINLIFT_CLIFFORD_LOG_H

#include "clifford/multivector.h"

/* A logarithm is refused if its exponential misses x by more than this share of x. That leaves half
 * the digits of a double, as the logarithm of a rotor does. */
#define CLIFFORD_LARGEST_LOG_RESIDUAL 1e-8

/* Replaces a non-zero x by its principal logarithm, which the caller has yet to confirm. A failure
 * spoils x. */
clifford_status clifford_unconfirmed_log(const clifford_algebra *algebra, clifford_multivector *x);

typedef clifford_status clifford_exp_function(const clifford_algebra *algebra,
                                              clifford_multivector *out,
                                              const clifford_multivector *x);

/* How far the exponential of the logarithm is from x, as a share of x. A failure leaves *residual
 * as it was. */
clifford_status clifford_log_residual(const clifford_algebra *algebra, double *residual,
                                      clifford_exp_function *exponential,
                                      const clifford_multivector *logarithm,
                                      const clifford_multivector *x);

#endif
