/* The records of the derivatives. A twist record takes the rotation vectors of (3,0), or the twists
 * of (3,0,1). */
#ifndef SPINLIFT_SPIN_DERIVATIVES_OPERATIONS_H
#define SPINLIFT_SPIN_DERIVATIVES_OPERATIONS_H

#include "clifford/batch/operation.h"

/* The Jacobian and its inverse, each for bivectors and for twists. */
enum { SPIN_JACOBIANS = 4 };
extern const clifford_operation spin_jacobian_operations[SPIN_JACOBIANS];

/* The first takes a rotor that has been checked, and the second a pose of (3,0,1). */
extern const clifford_operation spin_adjoint_operation, spin_twist_adjoint_operation;

/* From a twist t and an array g like the quaternion of exp(t), or like its translation and
 * quaternion, to the gradient of g . exp(t). */
extern const clifford_operation spin_exp_gradient_operation;

/* These take any square matrix M with the setting's length as its number of rows. The first gives
 * the sum of M^k / (k + 1)!. The second gives the inverse, and refuses a matrix whose condition
 * number reaches 1 / tolerance. */
extern const clifford_operation spin_exp_series_operation, spin_matrix_inverse_operation;

#endif
