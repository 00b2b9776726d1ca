/* Eigen's conversions between 3x3 matrices, by rows, and quaternions x y z w. They check nothing.
 */
#ifndef SPINLIFT_BENCH_EIGEN_H
#define SPINLIFT_BENCH_EIGEN_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Weak, so that they are NULL where Eigen is not installed. */
__attribute__((weak)) void eigen_to_quaternions(size_t count, const double *matrices,
                                                double *quaternions);
__attribute__((weak)) void eigen_to_matrices(size_t count, const double *quaternions,
                                             double *matrices);

#ifdef __cplusplus
}
#endif
#endif
