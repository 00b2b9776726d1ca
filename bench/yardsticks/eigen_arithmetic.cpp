/* Eigen's quaternions and SVD, and the textbook closed forms of SO(3) and SE(3) on them. Each
 * closed form calls at most one sincos or one atan2. */
#include "eigen_arithmetic.h"

#include <Eigen/Geometry>
#include <Eigen/SVD>

namespace {
using Eigen::Map;
using Eigen::Quaterniond;
using Eigen::Vector3d;
using Rows = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>;

/* Below this squared angle, the closed forms give way to their limits. */
constexpr double tiny = 1e-20;

inline Quaterniond so3_exp(const Vector3d &omega) {
    const double squared = omega.squaredNorm(), angle = std::sqrt(squared);
    const double sine = std::sin(angle / 2), cosine = std::cos(angle / 2);
    const Vector3d axis = (squared < tiny ? 0.5 : sine / angle) * omega;
    return {cosine, axis.x(), axis.y(), axis.z()};
}

/* The rotation vector over the quaternion's vector part. */
inline double log_ratio(const Quaterniond &q) {
    const double squared = q.vec().squaredNorm(), sine = std::sqrt(squared);
    return squared < tiny ? 2 / q.w() : 2 * std::atan2(sine, q.w()) / sine;
}
} // namespace

/* Arrays of quaternions are four times as fast here as a Map of each. */
void eigen_multiply(const eigen_arrays *arrays) {
    const auto [n, count, in, second, t, out] = *arrays;
    const auto *__restrict a = reinterpret_cast<const Quaterniond *>(in);
    const auto *__restrict b = reinterpret_cast<const Quaterniond *>(second);
    auto *__restrict products = reinterpret_cast<Quaterniond *>(out);
    for (size_t k = 0; k < count; k++)
        products[k] = a[k] * b[k];
}

void eigen_slerp(const eigen_arrays *arrays) {
    const auto [n, count, in, second, t, out] = *arrays;
    for (size_t k = 0; k < count; k++)
        Map<Quaterniond>(out + 4 * k) =
            Map<const Quaterniond>(in + 4 * k).slerp(t[k], Map<const Quaterniond>(second + 4 * k));
}

void eigen_so3_exp(const eigen_arrays *arrays) {
    const auto [n, count, in, second, t, out] = *arrays;
    for (size_t k = 0; k < count; k++)
        Map<Quaterniond>(out + 4 * k) = so3_exp(Map<const Vector3d>(in + 3 * k));
}

void eigen_so3_log(const eigen_arrays *arrays) {
    const auto [n, count, in, second, t, out] = *arrays;
    for (size_t k = 0; k < count; k++) {
        const Quaterniond q(in + 4 * k);
        Map<Vector3d>(out + 3 * k) = log_ratio(q) * q.vec();
    }
}

void eigen_se3_exp(const eigen_arrays *arrays) {
    const auto [n, count, in, second, t, out] = *arrays;
    for (size_t k = 0; k < count; k++) {
        const Vector3d omega(in + 6 * k), velocity(in + 6 * k + 3), swept = omega.cross(velocity);
        const double squared = omega.squaredNorm(), angle = std::sqrt(squared);
        const double sine = std::sin(angle / 2), cosine = std::cos(angle / 2);
        const double ratio = squared < tiny ? 0.5 : sine / angle;
        const double third = squared < tiny ? 1.0 / 6 : (1 - 2 * ratio * cosine) / squared;
        Map<Vector3d>(out + 7 * k) = ratio * omega;
        out[7 * k + 3] = cosine;
        Map<Vector3d>(out + 7 * k + 4) =
            velocity + 2 * ratio * ratio * swept + third * omega.cross(swept);
    }
}

void eigen_se3_log(const eigen_arrays *arrays) {
    const auto [n, count, in, second, t, out] = *arrays;
    for (size_t k = 0; k < count; k++) {
        const Quaterniond q(in + 7 * k);
        const double ratio = log_ratio(q);
        const Vector3d omega = ratio * q.vec(), shift(in + 7 * k + 4), swept = omega.cross(shift);
        const double squared = omega.squaredNorm();
        const double third = squared < tiny ? 1.0 / 12 : (1 - ratio * q.w() / 2) / squared;
        Map<Vector3d>(out + 6 * k) = omega;
        Map<Vector3d>(out + 6 * k + 3) = shift - swept / 2 + third * omega.cross(swept);
    }
}

void eigen_se3_multiply(const eigen_arrays *arrays) {
    const auto [n, count, in, second, t, out] = *arrays;
    for (size_t k = 0; k < count; k++) {
        const Quaterniond a(in + 7 * k), b(second + 7 * k);
        const Vector3d shift = Vector3d(in + 7 * k + 4) + a * Vector3d(second + 7 * k + 4);
        Map<Quaterniond>(out + 7 * k) = a * b;
        Map<Vector3d>(out + 7 * k + 4) = shift;
    }
}

void eigen_nearest(const eigen_arrays *arrays) {
    const auto [n, count, in, second, t, out] = *arrays;
    for (size_t k = 0; k < count; k++) {
        const Eigen::JacobiSVD<Rows> svd(Rows(in + 9 * k),
                                         Eigen::ComputeFullU | Eigen::ComputeFullV);
        Map<Rows>(out + 9 * k) = svd.matrixU() * svd.matrixV().transpose();
    }
}
