/* What a user of Eigen would run in place of the arithmetic on batches. They check nothing.
 *
 * A quaternion is x y z w. A twist is a rotation vector and then a velocity, and a motion is a
 * quaternion and then a translation. Matrices are by rows. */
#ifndef SPINLIFT_BENCH_EIGEN_ARITHMETIC_H
#define SPINLIFT_BENCH_EIGEN_ARITHMETIC_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* count items of n axes, with as many inputs as the function needs. */
typedef struct eigen_arrays {
    size_t n, count;
    const double *in, *second, *t;
    double *out;
} eigen_arrays;

typedef void eigen_function(const eigen_arrays *arrays);

/* Weak, so that they are NULL where Eigen is not installed. */
__attribute__((weak)) eigen_function eigen_multiply, eigen_apply, eigen_slerp, eigen_so3_exp,
    eigen_so3_log, eigen_se3_exp, eigen_se3_log, eigen_se3_multiply, eigen_nearest;

/* These take 4, 5 or 8 axes, and use matrices of that fixed size. */
__attribute__((weak)) eigen_function eigen_matrix_exp, eigen_matrix_log;

#ifdef __cplusplus
}
#endif
#endif
