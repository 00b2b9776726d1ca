/* Singular value decompositions of small matrices for the kernels, with one matrix in each lane.
 * Matrices are stored by rows, and a prime marks a transpose.
 *
 * The functions return the lanes that are sound. A lane is not if its squares could overflow or
 * underflow. What they give for a lane does not depend on the others. */
#ifndef SPINLIFT_SPIN_POLAR_JACOBI_H
#define SPINLIFT_SPIN_POLAR_JACOBI_H

#include "clifford/simd/lanes.h"
#include "spin/polar/nearest.h"

enum { JACOBI_ENTRIES = SPIN_JACOBI_AXES * SPIN_JACOBI_AXES };

#define orthogonalize_columns CLIFFORD_KERNEL(spin_orthogonalize_columns)
#define decompose_signed CLIFFORD_KERNEL(spin_decompose_signed)
#define compose_factors CLIFFORD_KERNEL(spin_compose_factors)

/* Finds a rotation V that makes the columns of x V orthogonal, and replaces x by that product. */
unsigned orthogonalize_columns(size_t rows, size_t columns, lanes *x, lanes *v);

/* U diag(values) V', where U and V are rotations. The values fall in magnitude, and only the last
 * can be negative. U V' is the rotation nearest the matrix. */
typedef struct signed_svd {
    lanes u[JACOBI_ENTRIES], values[SPIN_JACOBI_AXES], v[JACOBI_ENTRIES];
} signed_svd;

/* Decomposes x, and overwrites it. */
unsigned decompose_signed(size_t n, signed_svd *out, lanes *x);

/* Writes left diag(middle) right', in rows that start stride entries apart. A middle of NULL stands
 * for ones. */
void compose_factors(size_t n, lanes *out, size_t stride, const lanes *left, const lanes *middle,
                     const lanes *right);

static inline lanes sum_of_squares(size_t count, const lanes *x) {
    lanes sum = lanes_all(0);
    for (size_t k = 0; k < count; k++)
        sum = lanes_fma(x[k], x[k], sum);
    return sum;
}

#endif
