/* The general methods for batches of poses. They take any number of axes and any input, and give
 * every refusal. The context of a batch is its spin_pose_layout. */
#ifndef SPINLIFT_SPIN_POSES_GENERAL_H
#define SPINLIFT_SPIN_POSES_GENERAL_H

#include "spin/batch/driver.h"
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

/* What the general lift allocates. It starts as {0}, and is filled in when first needed. */
typedef struct spin_pose_lifter {
    clifford_algebra *space;
    double *scratch;
} spin_pose_lifter;

void spin_pose_lifter_clear(spin_pose_lifter *lifter);

/* Lifts count poses of the batch, starting at first. */
void spin_lift_poses_general(spin_batch *batch, spin_pose_lifter *lifter, size_t first,
                             size_t count);

/* Covers one row of the batch. */
void spin_cover_pose_general(spin_batch *batch, size_t item);

/* The defect of spin_motor_defects, for a finite row of any layout. */
double spin_row_defect(const spin_pose_layout *layout, const double *row);

#endif
