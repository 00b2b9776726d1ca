/* Eigen's matrix logarithm, at fixed sizes. Eigen reads the rows as columns, which does no harm:
 * the function commutes with transposing. In a file of its own, it gets all the inlining it needs.
 */
#include "eigen_arithmetic.h"

#include <unsupported/Eigen/MatrixFunctions>

template <int n> static void run(const eigen_arrays &arrays) {
    using Matrix = Eigen::Matrix<double, n, n>;
    for (size_t k = 0; k < arrays.count; k++) {
        const Matrix x(arrays.in + n * n * k), result = x.log();
        Eigen::Map<Matrix>(arrays.out + n * n * k) = result;
    }
}

void eigen_matrix_log(const eigen_arrays *arrays) {
    (arrays->n == 4 ? run<4> : arrays->n == 5 ? run<5> : run<8>)(*arrays);
}
