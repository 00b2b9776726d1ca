/* The kernels behind the adjoint, the Jacobians, and the derivatives that Python composes.
 *
 * Each kernel takes every setting that its record accepts, and doubts only the items that must be
 * refused. For a block of one item, it answers CLIFFORD_DOUBT_ALL only if memory has run out. */
#ifndef SPINLIFT_SPIN_DERIVATIVES_KERNELS_H
#define SPINLIFT_SPIN_DERIVATIVES_KERNELS_H

#include "spin/items/items.h"

/* Rounding a tangent moves its angles and rapidities by about eps times its size, or by eps times
 * the square of that near a null bivector. Past this size, few digits of a Jacobian are left. */
#define SPIN_LARGEST_TANGENT 0x1p26

/* A Jacobian is singular within rounding if its inverse has a norm of this much. A relative change
 * of the tangent by about the reciprocal, which is 64 eps, would make it so. */
#define SPIN_LARGEST_INVERSE 0x1p46

CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_adjoint_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_jacobian_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_inverse_jacobian_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_exp_series_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_matrix_inverse_block);

/* These take the rotation vectors or twists of Euclidean space. */
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_twist_jacobian_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_twist_inverse_jacobian_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_twist_adjoint_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_twist_exp_gradient_block);

#endif
