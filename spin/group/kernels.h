/* The kernels of this folder. Most are for two to five axes, and use the stages of
 * spin/rotors/closed_form/. */
#ifndef SPINLIFT_SPIN_GROUP_KERNELS_H
#define SPINLIFT_SPIN_GROUP_KERNELS_H

#include "spin/group/records.h"
#include "spin/rotors/closed_form/kernels.h"

CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_minus_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_precise_minus_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_move_point_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_between_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_accumulate_block);

/* These doubt only what must be refused, so their general methods just find the cause. */
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_from_pose_quaternion_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_to_pose_quaternion_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_to_angles_block);

/* These take any number of axes, and doubt a whole block if they cannot do one of its items. */
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_relabel_block);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_choose_sign_block);

/* The general method of between, in any number of axes. It shares the formulas of the kernel. */
CLIFFORD_DECLARE_KERNEL(clifford_method, spin_between_item);

#endif
