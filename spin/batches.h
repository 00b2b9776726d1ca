/* Arithmetic on batches. The conventions at the top of spin.h hold here.
 *
 * The functions take count items laid end to end, for n up to 28. A dense rotor has 2^(n-1)
 * doubles. A dense bivector has its n(n-1)/2 coefficients in order of bitmask: e12, e13, e23, e14,
 * and so on. Each item means what it does to the function for one multivector, and is refused as
 * that refuses. Failures are reported as by spin_lift_batch. In two to five axes, of any signature,
 * an ordinary item runs on vector instructions and needs no allocation. docs/rotors.md has the
 * error bounds. */
#ifndef SPINLIFT_BATCHES_H
#define SPINLIFT_BATCHES_H

#include "lift.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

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

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
