#include "eigen.h"

#include <Eigen/Geometry>

using Rows = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>;

void eigen_to_quaternions(size_t count, const double *matrices, double *quaternions) {
    for (size_t k = 0; k < count; k++)
        Eigen::Map<Eigen::Quaterniond>(quaternions + 4 * k) =
            Eigen::Map<const Rows>(matrices + 9 * k);
}

void eigen_to_matrices(size_t count, const double *quaternions, double *matrices) {
    for (size_t k = 0; k < count; k++)
        Eigen::Map<Rows>(matrices + 9 * k) =
            Eigen::Map<const Eigen::Quaterniond>(quaternions + 4 * k).toRotationMatrix();
}
