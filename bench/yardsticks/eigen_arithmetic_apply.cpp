/* Eigen's quaternion times a vector. Without Eigen's own packets of two doubles, the compiler
 * vectorises across the items instead, which is about twice as fast. */
#define EIGEN_DONT_VECTORIZE
#include "eigen_arithmetic.h"

#include <Eigen/Geometry>

__attribute__((flatten)) static void apply(size_t count, const double *__restrict quaternions,
                                           const double *__restrict vectors,
                                           double *__restrict images) {
    for (size_t k = 0; k < count; k++)
        Eigen::Map<Eigen::Vector3d>(images + 3 * k) =
            Eigen::Map<const Eigen::Quaterniond>(quaternions + 4 * k) *
            Eigen::Map<const Eigen::Vector3d>(vectors + 3 * k);
}

void eigen_apply(const eigen_arrays *arrays) {
    apply(arrays->count, arrays->in, arrays->second, arrays->out);
}
