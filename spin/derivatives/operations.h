/* The records of the derivatives, and their kernels. A kernel takes every setting that its records
 * accept, and doubts just the items that must be refused. */
#ifndef SPINLIFT_SPIN_DERIVATIVES_OPERATIONS_H
#define SPINLIFT_SPIN_DERIVATIVES_OPERATIONS_H

#include "spin/items/items.h"

/* The place of a record, which is also its variant. The four Jacobians come first, each inverse
 * after its own. A twist is one of (3,0,1), or a rotation vector of (3,0). */
enum {
    SPIN_JACOBIAN,
    SPIN_INVERSE_JACOBIAN,
    SPIN_TWIST_JACOBIAN,
    SPIN_INVERSE_TWIST_JACOBIAN,
    SPIN_ADJOINT,       /* of a rotor that has been checked */
    SPIN_TWIST_ADJOINT, /* of a pose of (3,0,1) */
    /* From a twist t and an array g like the quaternion of exp(t), or like its translation and
     * quaternion, to the gradient of g . exp(t). */
    SPIN_EXP_GRADIENT,
    /* These take any square matrix M with the setting's length as its number of rows. The first
     * gives the sum of M^k / (k + 1)!. The second refuses a matrix whose condition number reaches
     * 1 / tolerance. */
    SPIN_EXP_SERIES,
    SPIN_MATRIX_INVERSE,
    SPIN_DERIVATIVES
};
extern const clifford_operation spin_derivative_operations[SPIN_DERIVATIVES];

/* Rounding a tangent moves its angles and rapidities by about eps times its size, or by eps times
 * the square of that near a null bivector. Past this size, few digits of a Jacobian are left. */
#define SPIN_LARGEST_TANGENT 0x1p26

/* A Jacobian is singular within rounding if its inverse has a norm of this much. A relative change
 * of the tangent by about the reciprocal, which is 64 eps, would make it so. */
#define SPIN_LARGEST_INVERSE 0x1p46

CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_adjoint_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_series_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_twist_block);

#endif
