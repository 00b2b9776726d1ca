/* The kernels for batches of poses with up to five axes in all, one pose in each lane. They keep
 * the items that are clearly valid, and hand the others to the methods of general.h. */
#ifndef SPINLIFT_SPIN_POSES_SMALL_H
#define SPINLIFT_SPIN_POSES_SMALL_H

#include "spin/batch/batch.h"
#include "spin/poses/general.h"

/* The most non-null axes, and the doubles that a pose then has. */
#define SPIN_SMALL_SPACE (SPIN_SMALL_AXES - 1)
#define SPIN_SMALL_POSE (SPIN_SMALL_SPACE * SPIN_SMALL_AXES)

CLIFFORD_DECLARE_KERNEL(spin_batch_kernel, spin_lift_small_poses);
CLIFFORD_DECLARE_KERNEL(spin_batch_kernel, spin_cover_small_poses);

#endif
