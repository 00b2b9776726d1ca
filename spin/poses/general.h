/* The records for batches of poses, and their methods. The variant of a record is its
 * spin_row_kind. */
#ifndef SPINLIFT_SPIN_POSES_GENERAL_H
#define SPINLIFT_SPIN_POSES_GENERAL_H

#include "spin/items/items.h"
#include "spin/poses/layout.h"

#include <float.h>

/* How far rounding can move the t of a cover in n axes, as a share of |t| times the squares that
 * cancel in the motor's norm. Each entry of t is a sum over the axes, of one rounding each. */
static inline double spin_translation_rounding(unsigned n) {
    return n * DBL_EPSILON;
}

/* Makes the algebra of the non-null axes. */
clifford_status spin_make_space(const clifford_algebra *algebra, clifford_algebra **space);

/* Copies the matrix A of each pose. If its translation is not finite, a NaN is put into the copy,
 * so that a lift refuses the pose. */
void spin_copy_linear_parts(size_t axes, size_t count, double *linear, const double *poses);

/* The layout of a block's rows. */
static inline spin_pose_layout spin_layout_of(const clifford_block *block) {
    spin_pose_layout layout = spin_motor_layout(block->setting->algebra);
    layout.kind = (spin_row_kind)block->variant;
    layout.order = spin_order_of(block->setting);
    return layout;
}

/* The checks of a record for motors in any space, and in (3,0,1) alone. */
clifford_status spin_check_motors(const clifford_setting *setting);
clifford_status spin_check_pose_quaternions(const clifford_setting *setting);

/* Each is indexed by the spin_row_kind. */
extern const clifford_operation spin_lift_pose_operations[3], spin_cover_pose_operations[3];

/* The kernels for up to five axes in all, with one pose in each lane. */
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_lift_small_poses);
CLIFFORD_DECLARE_KERNEL(clifford_kernel, spin_cover_small_poses);

/* The general methods. The lift takes a block of any length, and returns its first refusal. */
clifford_method spin_lift_poses_general, spin_cover_pose_general;

/* The defect of spin_motor_defects, for a finite row of any layout. */
double spin_row_defect(const spin_pose_layout *layout, const double *row);

#endif
