/* The right Jacobian of SE(3) and its inverse, for twists (v, w), on Eigen. These are the closed
 * forms of Barfoot and Furgale, arranged as Sophus has them: a product of 3x3 matrices for each
 * term, and a first-order formula below a small angle. They check nothing. */
#ifndef SPINLIFT_BENCH_EIGEN_JACOBIANS_H
#define SPINLIFT_BENCH_EIGEN_JACOBIANS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void eigen_jacobians(size_t count, const double *twists, double *matrices);

/* Weak, so that they are NULL where Eigen is not installed. */
__attribute__((weak)) eigen_jacobians eigen_twist_jacobians, eigen_inverse_twist_jacobians;

#ifdef __cplusplus
}
#endif
#endif
