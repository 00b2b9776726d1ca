/* Square matrices of any size, stored by rows, with one matrix in each lane.
 *
 * Each row, and the column of the same number, has a level. For matrices that act on bivectors it
 * is the number of null axes in the plane. Such a matrix never lowers the level, so it is block
 * triangular, and its eigenvalues are those of the diagonal blocks. The other entries hold
 * translations, which may be of any length without making the matrix harder to work with. */
#ifndef SPINLIFT_SPIN_DERIVATIVES_MATRICES_H
#define SPINLIFT_SPIN_DERIVATIVES_MATRICES_H

#include "clifford/simd/lanes.h"

#include <stddef.h>

typedef struct square_shape {
    size_t rows;
    const unsigned char *levels;
} square_shape;

/* Sets `width` adjacent entries of a product. Their sums are independent, so they overlap in the
 * processor. */
KERNEL_INLINE void product_entries(size_t m, unsigned width, lanes *out, const lanes *row,
                                   const lanes *columns) {
    lanes sums[3];
    UNROLL
    for (unsigned j = 0; j < width; j++)
        sums[j] = row[0] * columns[j];
    for (size_t k = 1; k < m; k++) {
        UNROLL
        for (unsigned j = 0; j < width; j++)
            sums[j] = lanes_fma(row[k], columns[k * m + j], sums[j]);
    }
    UNROLL
    for (unsigned j = 0; j < width; j++)
        out[j] = sums[j];
}

/* out = ab, where out is neither a nor b. */
static inline void matrix_product(size_t m, lanes *out, const lanes *a, const lanes *b) {
    for (size_t i = 0; i < m; i++) {
        size_t j = 0;
        for (; j + 3 <= m; j += 3)
            product_entries(m, 3, out + i * m + j, a + i * m, b + j);
        for (; j < m; j++)
            product_entries(m, 1, out + i * m + j, a + i * m, b + j);
    }
}

enum { POLYNOMIAL_MATRICES = 4 };

/* The polynomial with `count` coefficients, lowest first. It is taken as a polynomial in x^4 whose
 * coefficients are cubics, as by Paterson and Stockmeyer, so count is a multiple of four. */
static inline void matrix_polynomial(size_t m, lanes *out, const lanes *x, unsigned count,
                                     const double *coefficients, lanes *spare) {
    const size_t area = m * m;
    lanes *square = spare, *cube = square + area, *fourth = cube + area, *higher = fourth + area;
    matrix_product(m, square, x, x);
    matrix_product(m, cube, square, x);
    matrix_product(m, fourth, square, square);
    memset(higher, 0, area * sizeof *higher);
    for (const double *cubic = coefficients + count - 4;; cubic -= 4) {
        const lanes c1 = lanes_all(cubic[1]), c2 = lanes_all(cubic[2]), c3 = lanes_all(cubic[3]);
        for (size_t k = 0; k < area; k++)
            out[k] =
                lanes_fma(c1, x[k], lanes_fma(c2, square[k], lanes_fma(c3, cube[k], higher[k])));
        for (size_t k = 0; k < area; k += m + 1)
            out[k] += cubic[0];
        if (cubic == coefficients)
            return;
        matrix_product(m, higher, out, fourth);
    }
}

/* The largest sum of magnitudes along a row of a diagonal block. It bounds the eigenvalues. */
static inline lanes matrix_norm(square_shape shape, const lanes *x) {
    lanes largest = lanes_all(0);
    for (size_t i = 0; i < shape.rows; i++) {
        lanes sum = lanes_all(0);
        for (size_t j = 0; j < shape.rows; j++)
            if (shape.levels[i] == shape.levels[j])
                sum += lanes_abs(x[i * shape.rows + j]);
        largest = lanes_max(sum, largest);
    }
    return largest;
}

KERNEL_INLINE void exchange_rows(unsigned chosen, size_t m, lanes *a, lanes *b) {
    for (size_t j = 0; j < m; j++) {
        const lanes kept = a[j];
        a[j] = lanes_select(chosen, b[j], kept);
        b[j] = lanes_select(chosen, kept, b[j]);
    }
}

/* Replaces b by a^-1 b, by Gauss-Jordan elimination, and overwrites a. Pivots are sought within a
 * level, so that a long translation never becomes one. A singular a leaves infinities or NaN. */
static inline void matrix_divide(square_shape shape, lanes *a, lanes *b) {
    const size_t m = shape.rows;
    for (size_t k = 0; k < m; k++) {
        lanes *pivot_a = a + k * m, *pivot_b = b + k * m;
        for (size_t i = k + 1; i < m; i++) {
            const unsigned larger =
                lanes_greater_bits(lanes_abs(a[i * m + k]), lanes_abs(pivot_a[k]));
            if (larger && shape.levels[i] == shape.levels[k]) {
                exchange_rows(larger, m - k, pivot_a + k, a + i * m + k);
                exchange_rows(larger, m, pivot_b, b + i * m);
            }
        }
        const lanes reciprocal = 1 / pivot_a[k];
        for (size_t j = k + 1; j < m; j++)
            pivot_a[j] *= reciprocal;
        for (size_t j = 0; j < m; j++)
            pivot_b[j] *= reciprocal;
        for (size_t i = 0; i < m; i++) {
            if (i == k)
                continue;
            const lanes factor = a[i * m + k];
            for (size_t j = k + 1; j < m; j++)
                a[i * m + j] = lanes_fnma(factor, pivot_a[j], a[i * m + j]);
            for (size_t j = 0; j < m; j++)
                b[i * m + j] = lanes_fnma(factor, pivot_b[j], b[i * m + j]);
        }
    }
}

#endif
