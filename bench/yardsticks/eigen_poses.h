/* Eigen's conversions between 3x4 poses, by rows, and the two forms with a quaternion x y z w: a
 * dual quaternion of eight doubles, and a translation with a quaternion. They check nothing. */
#ifndef SPINLIFT_BENCH_EIGEN_POSES_H
#define SPINLIFT_BENCH_EIGEN_POSES_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void eigen_conversion(size_t count, const double *in, double *out);

/* Weak, so that they are NULL where Eigen is not installed. */
__attribute__((weak)) eigen_conversion eigen_poses_to_duals, eigen_duals_to_poses,
    eigen_poses_to_sevens, eigen_sevens_to_poses;

#ifdef __cplusplus
}
#endif
#endif
