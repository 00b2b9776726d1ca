/* The general method of lifting, which serves every matrix and gives every refusal. */
#ifndef SPINLIFT_SPIN_LIFT_LIFT_H
#define SPINLIFT_SPIN_LIFT_LIFT_H

#include "spin/lift/sign.h"
#include "spin/spin.h"

/* As spin_lift, always by the Givens factors. The result has the same bits on every back end. The
 * caller has checked the algebra and the rotor with clifford_check_result. */
clifford_status spin_lift_sparse(const clifford_algebra *algebra, clifford_multivector *rotor,
                                 const double *matrix, const spin_options *options);

/* The same, which also says how much of the rotor may be noise. */
clifford_status spin_lift_with_uncertainty(const clifford_algebra *algebra,
                                           clifford_multivector *rotor,
                                           spin_uncertainty *uncertainty, const double *matrix,
                                           const spin_options *options);

/* Gives a versor that another method has found for the matrix the sign and the leading zeros of its
 * lift. The metric has no null axes. */
clifford_status spin_match_lift(const clifford_algebra *algebra, clifford_multivector *versor,
                                const double *matrix, const spin_options *options);

#endif
