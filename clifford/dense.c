/* The geometric product of two dense arrays of coefficients. This file chooses between the tile
 * kernel and matrix multiplication, and tries again with scaled operands if a sum overflows. */
#include "clifford/dense.h"

#include "clifford/multivector.h"

#include <cblas.h>
#include <float.h>
#include <math.h>
#include <string.h>

/* Matrices with fewer rows than this are multiplied in a plain loop, since a call of BLAS would
 * cost more than their few multiplications. */
enum { SMALLEST_BLAS_SIDE = 4 };

/* Sets c to sign a b, or adds that to c if keep is set. */
static void multiply_matrices(size_t side, double *c, bool keep, double sign, const double *a,
                              const double *b) {
    if (side >= SMALLEST_BLAS_SIDE) {
        const int n = (int)side;
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, sign, a, n, b, n, keep, c,
                    n);
        return;
    }
    for (size_t i = 0; i < side; i++) {
        for (size_t j = 0; j < side; j++) {
            double sum = 0;
            for (size_t k = 0; k < side; k++)
                sum += a[i * side + k] * b[k * side + j];
            c[i * side + j] = (keep ? c[i * side + j] : 0) + sign * sum;
        }
    }
}

/* Multiplies two multivectors in the form of representation.h. Each is a sum of matrices times
 * products of the remaining units, so every pair (i, j) of those products that shares no null axis
 * adds a matrix product to part i ^ j. */
static void multiply_represented(const clifford_representation *representation, double *c,
                                 const double *a, const double *b) {
    const size_t side = (size_t)1 << representation->side_bits;
    const size_t stride = side * side << representation->block_bits;
    const size_t rest = (size_t)1 << representation->rest_bits;
    for (size_t i = 0; i < rest; i++) {
        const size_t allowed = (rest - 1) & ~(i & representation->rest_null);
        const size_t mask = clifford_rest_sign_mask(representation, i);
        size_t j = 0;
        do {
            const double sign = clifford_blade_is_odd(mask & j) ? -1 : 1;
            for (size_t block = 0; block < stride; block += side * side)
                multiply_matrices(side, c + (i ^ j) * stride + block, i > 0, sign,
                                  a + i * stride + block, b + j * stride + block);
        } while ((j = (j - allowed) & allowed));
    }
}

static clifford_status by_matrices(const clifford_algebra *algebra,
                                   const clifford_representation *representation, double *out,
                                   const double *a, const double *b) {
    const size_t length = (size_t)1 << representation->rank;
    CLIFFORD_ROOM room;
    double *left = clifford_room_for(&room, 3 * length, sizeof *left);
    if (!left)
        return CLIFFORD_NO_MEMORY;
    double *right = left + length, *product = right + length;
    CLIFFORD_PICK_KERNEL(algebra, clifford_to_matrices)(representation, left, a);
    CLIFFORD_PICK_KERNEL(algebra, clifford_to_matrices)(representation, right, b);
    multiply_represented(representation, product, left, right);
    const bool finite =
        CLIFFORD_PICK_KERNEL(algebra, clifford_from_matrices)(representation, out, product);
    return finite ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

/* Runs the tile kernel in a copy. Arrays shorter than a tile need padding, and for long ones the
 * kernel would write to out before it knows that the result is finite. */
static clifford_status by_tiles_in_copy(const clifford_algebra *algebra, double *out,
                                        const double *a, const double *b) {
    const size_t bytes = sizeof *out << algebra->n;
    double padded[2][CLIFFORD_TILE] = {0};
    if (bytes < sizeof *padded) {
        a = memcpy(padded[0], a, bytes);
        b = memcpy(padded[1], b, bytes);
    }
    CLIFFORD_ROOM room;
    double *result = clifford_room_for(&room, 1, bytes + sizeof *padded);
    if (!result)
        return CLIFFORD_NO_MEMORY;
    const bool finite = CLIFFORD_PICK_KERNEL(algebra, clifford_tile_product)(algebra, result, a, b);
    if (finite)
        memcpy(out, result, bytes);
    return finite ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

/* Any result that is not finite is CLIFFORD_OVERFLOW. */
static inline clifford_status multiply(const clifford_algebra *algebra,
                                       const clifford_representation *representation, double *out,
                                       const double *a, const double *b) {
    if (representation)
        return by_matrices(algebra, representation, out, a, b);
    if (algebra->n < CLIFFORD_TILE_AXES || algebra->n > CLIFFORD_STACK_AXES)
        return by_tiles_in_copy(algebra, out, a, b);
    const bool finite = CLIFFORD_PICK_KERNEL(algebra, clifford_tile_product)(algebra, out, a, b);
    return finite ? CLIFFORD_OK : CLIFFORD_OVERFLOW;
}

/* Copies an array, divided by the least power of two that keeps every sum of products finite.
 * Returns the exponent of that power. */
static int scale_down(size_t length, double *to, const double *from) {
    const int safe_exponent = DBL_MAX_EXP / 2 - 2 * (int)CLIFFORD_DENSE_BITS;
    const double largest = fmax(1, clifford_largest(length, from));
    const int excess = ilogb(largest) > safe_exponent ? ilogb(largest) - safe_exponent : 0;
    for (size_t k = 0; k < length; k++)
        to[k] = ldexp(from[k], -excess);
    return excess;
}

/* Runs after a product has come out not finite, to find the cause. Either an operand was not
 * finite, or the result is too large, or only a partial sum overflowed. In the last case the scaled
 * operands give the result. */
static clifford_status multiply_with_care(const clifford_algebra *algebra,
                                          const clifford_representation *representation,
                                          double *out, const double *a, const double *b) {
    const size_t length = (size_t)1 << (representation ? representation->rank : algebra->n);
    if (!clifford_all_finite(length, a) || !clifford_all_finite(length, b))
        return CLIFFORD_NOT_FINITE;
    CLIFFORD_SCRATCH double *scaled = clifford_zeros(2 * length, sizeof *scaled);
    if (!scaled)
        return CLIFFORD_NO_MEMORY;
    const int exponent = scale_down(length, scaled, a) + scale_down(length, scaled + length, b);
    clifford_status status = multiply(algebra, representation, scaled, scaled, scaled + length);
    for (size_t k = 0; k < length; k++)
        scaled[k] = ldexp(scaled[k], exponent);
    if (!status && !clifford_all_finite(length, scaled))
        status = CLIFFORD_OVERFLOW;
    if (!status)
        memcpy(out, scaled, length * sizeof *out);
    return status;
}

clifford_status clifford_multiply_arrays(const clifford_algebra *algebra,
                                         const clifford_representation *representation, double *out,
                                         const double *a, const double *b) {
    const clifford_status status = multiply(algebra, representation, out, a, b);
    return status == CLIFFORD_OVERFLOW ? multiply_with_care(algebra, representation, out, a, b)
                                       : status;
}

/* Compares the estimated times of the two methods. Each null axis makes the matrices smaller and
 * more numerous, so with enough null axes the tiles are faster at any n. */
static bool matrices_are_faster(const clifford_algebra *algebra) {
    if (algebra->n <= CLIFFORD_STACK_AXES)
        return false;
    /* One pair of tiles takes about 8, 4 or 2 ns, as the vector unit widens. Each further axis
     * gives four times the pairs, or three times if it is null. */
    double tile_nanoseconds = 8 >> algebra->backend;
    for (unsigned axis = CLIFFORD_TILE_AXES; axis < algebra->n; axis++)
        tile_nanoseconds *= clifford_axis_square(algebra, axis) ? 4 : 3;
    return clifford_representation_cost(&algebra->representation) < tile_nanoseconds;
}

clifford_status clifford_dense_product(const clifford_algebra *algebra, double *out,
                                       const double *a, const double *b) {
    if (!algebra || !out || !a || !b)
        return CLIFFORD_BAD_ARGUMENT;
    if (algebra->n > CLIFFORD_DENSE_BITS)
        return CLIFFORD_TOO_MANY_TERMS;
    return clifford_multiply_arrays(
        algebra, matrices_are_faster(algebra) ? &algebra->representation : NULL, out, a, b);
}
