#include "eigen_poses.h"

#include <Eigen/Geometry>

using Eigen::Map;
using Eigen::Quaterniond;
using Eigen::Vector3d;
using Pose = Eigen::Matrix<double, 3, 4, Eigen::RowMajor>;

// The product t q is written out. Eigen's own would load as one vector a quaternion that has just
// been stored in parts, which stalls the processor and makes the whole conversion twice as slow.
void eigen_poses_to_duals(size_t count, const double *__restrict in, double *__restrict out) {
    for (size_t k = 0; k < count; k++) {
        const Map<const Pose> pose(in + 12 * k);
        const Quaterniond q(pose.leftCols<3>());
        const double w = q.w(), x = q.x(), y = q.y(), z = q.z();
        const double a = pose(0, 3) / 2, b = pose(1, 3) / 2, c = pose(2, 3) / 2;
        Map<Eigen::Matrix<double, 8, 1>>(out + 8 * k) << x, y, z, w, a * w + b * z - c * y,
            b * w + c * x - a * z, c * w + a * y - b * x, -a * x - b * y - c * z;
    }
}

void eigen_duals_to_poses(size_t count, const double *__restrict in, double *__restrict out) {
    for (size_t k = 0; k < count; k++) {
        const Map<const Quaterniond> q(in + 8 * k), dual(in + 8 * k + 4);
        Map<Pose> pose(out + 12 * k);
        pose.leftCols<3>() = q.toRotationMatrix();
        pose.col(3) = 2 * (q.w() * dual.vec() - dual.w() * q.vec() + q.vec().cross(dual.vec()));
    }
}

void eigen_poses_to_sevens(size_t count, const double *__restrict in, double *__restrict out) {
    for (size_t k = 0; k < count; k++) {
        const Map<const Pose> pose(in + 12 * k);
        Map<Vector3d>(out + 7 * k) = pose.col(3);
        Map<Quaterniond>(out + 7 * k + 3) = pose.leftCols<3>();
    }
}

void eigen_sevens_to_poses(size_t count, const double *__restrict in, double *__restrict out) {
    for (size_t k = 0; k < count; k++) {
        Map<Pose> pose(out + 12 * k);
        pose.leftCols<3>() = Map<const Quaterniond>(in + 7 * k + 3).toRotationMatrix();
        pose.col(3) = Map<const Vector3d>(in + 7 * k);
    }
}
