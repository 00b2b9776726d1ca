#include "eigen_jacobians.h"

#include <Eigen/Core>
#include <cmath>

using Eigen::Matrix3d;
using Eigen::Vector3d;

namespace {

Matrix3d hat(const Vector3d &x) {
    return (Matrix3d() << 0, -x.z(), x.y(), x.z(), 0, -x.x(), -x.y(), x.x(), 0).finished();
}

// The right Jacobian of a twist is the left one of its negative.
template <bool inverse> void jacobian(const double *twist, double *out) {
    const Vector3d v = -Eigen::Map<const Vector3d>(twist);
    const Vector3d w = -Eigen::Map<const Vector3d>(twist + 3);
    const Matrix3d V = hat(v), W = hat(w);
    const double z = w.squaredNorm();
    Matrix3d diagonal = Matrix3d::Identity() + (inverse ? -0.5 : 0.5) * W, corner = 0.5 * V;
    if (z > 1e-20) {
        const double angle = std::sqrt(z), sine = std::sin(angle), cosine = std::cos(angle);
        const double over = 1 / z, a = (1 - cosine) * over, b = (1 - sine / angle) * over;
        const double c = (0.5 - a) * over, d = (3 * b - a) * 0.5 * over;
        const Matrix3d WW = W * W, WV = W * V, VW = V * W, WVW = WV * W;
        if (inverse)
            diagonal += (over - sine / (2 * angle * (1 - cosine))) * WW;
        else
            diagonal = Matrix3d::Identity() + a * W + b * WW;
        corner += b * (WV + VW + WVW) + c * (W * WV + VW * W - 3 * WVW) + d * (WVW * W + W * WVW);
    }
    if (inverse)
        corner = -diagonal * corner * diagonal;
    Eigen::Map<Eigen::Matrix<double, 6, 6, Eigen::RowMajor>>(out) << diagonal, corner,
        Matrix3d::Zero(), diagonal;
}

} // namespace

void eigen_twist_jacobians(size_t count, const double *__restrict twists,
                           double *__restrict matrices) {
    for (size_t k = 0; k < count; k++)
        jacobian<false>(twists + 6 * k, matrices + 36 * k);
}

void eigen_inverse_twist_jacobians(size_t count, const double *__restrict twists,
                                   double *__restrict matrices) {
    for (size_t k = 0; k < count; k++)
        jacobian<true>(twists + 6 * k, matrices + 36 * k);
}
