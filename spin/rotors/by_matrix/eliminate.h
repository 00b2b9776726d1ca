/* Gauss-Jordan elimination in pairs of doubles, on two square matrices side by side. */
#ifndef SPINLIFT_SPIN_ROTORS_BY_MATRIX_ELIMINATE_H
#define SPINLIFT_SPIN_ROTORS_BY_MATRIX_ELIMINATE_H

#include "spin/rotors/by_matrix/square.h"

typedef struct pivot {
    size_t row, column;
    double magnitude;
} pivot;

/* The largest entry in the rows from first on, among the columns that are still open. */
static inline pivot find_pivot(const square_shape *shape, const square *x, size_t first,
                               const double *open) {
    const size_t width = shape->stride / LANES;
    pivot best = {first, 0, 0};
    for (size_t v = 0; v < width; v++) {
        lanes largest = lanes_all(0), rows = lanes_all(0);
        for (size_t i = first; i < shape->n; i++) {
            const lanes magnitude = lanes_abs(x->vectors[i * width + v].head);
            rows = lanes_if_greater(magnitude, largest, lanes_all((double)i), rows);
            largest = lanes_max(magnitude, largest);
        }
        largest *= lanes_load(open + v * LANES);
        const double top = lanes_largest(largest);
        const unsigned lane = (unsigned)__builtin_ctz(~lanes_greater_bits(lanes_all(top), largest));
        if (top > best.magnitude)
            best = (pivot){(size_t)rows[lane], v * LANES + lane, top};
    }
    return best;
}

/* Exchanges a column between the two matrices, and negates it in both. */
static inline void exchange_column(const square_shape *shape, square *left, square *right,
                                   size_t column) {
    for (size_t i = 0; i < shape->n; i++) {
        const real kept = square_get(shape, left, i, column);
        square_set(shape, left, i, column, real_scaled(square_get(shape, right, i, column), -1));
        square_set(shape, right, i, column, real_scaled(kept, -1));
    }
}

/* Divides the pivot's row by it, moves that row to the given place, and clears its column. */
KERNEL_INLINE void clear_column(const square_shape *shape, size_t width, square *left,
                                square *right, size_t place, pivot at) {
    const real inverse = real_quotient(real_all(1), square_get(shape, left, at.row, at.column));
    real rows[2][VECTORS_FOR(SPIN_MEDIUM_AXES)];
    square *const sides[2] = {left, right};
    for (size_t side = 0; side < 2; side++)
        for (size_t v = 0; v < width; v++) {
            real *from = sides[side]->vectors + at.row * width + v;
            rows[side][v] = real_product(*from, inverse);
            *from = sides[side]->vectors[place * width + v];
            sides[side]->vectors[place * width + v] = rows[side][v];
        }
    for (size_t i = 0; i < shape->n; i++) {
        const real factor = square_get(shape, left, i, at.column);
        if (i == place)
            continue;
        UNROLL
        for (size_t side = 0; side < 2; side++)
            for (size_t v = 0; v < width; v++) {
                real *entry = sides[side]->vectors + i * width + v;
                *entry = real_tidy(real_fnma(factor, rows[side][v], *entry));
            }
    }
}

/* Replaces right by left^-1 right, and returns the determinant of left, which is 0 or NaN after a
 * failure. left is overwritten. Unless exchanged is NULL, a column of right is exchanged with that
 * of left whenever it has the better pivot, and *exchanged gets a bit for each such column. */
static double eliminate(const square_shape *shape, square *left, square *right,
                        clifford_blade *exchanged) {
    const size_t width = shape->stride / LANES;
    double open[VECTORS_FOR(SPIN_MEDIUM_AXES) * LANES] = {0};
    size_t columns[SPIN_MEDIUM_AXES];
    for (size_t j = 0; j < shape->n; j++)
        open[j] = 1;
    real determinant = real_all(1);
    clifford_blade done = 0;
    for (size_t k = 0; k < shape->n; k++) {
        pivot at = find_pivot(shape, left, k, open);
        const pivot other = exchanged ? find_pivot(shape, right, k, open) : at;
        if (other.magnitude > at.magnitude) {
            at = other;
            exchange_column(shape, left, right, at.column);
            *exchanged |= (clifford_blade)1 << at.column;
        }
        if (!(at.magnitude > 0))
            return 0;
        const bool odd = (at.row != k) != clifford_blade_is_odd(done >> at.column);
        determinant = real_product(real_scaled(determinant, odd ? -1 : 1),
                                   square_get(shape, left, at.row, at.column));
        if (shape->n <= SHORT_ROWS)
            clear_column(shape, VECTORS_FOR(SHORT_ROWS), left, right, k, at);
        else
            clear_column(shape, VECTORS_FOR(SPIN_MEDIUM_AXES), left, right, k, at);
        open[columns[k] = at.column] = 0;
        done |= (clifford_blade)1 << at.column;
    }
    square_scale(shape, left, 1, right);
    for (size_t k = 0; k < shape->n; k++)
        memcpy(right->vectors + columns[k] * width, left->vectors + k * width,
               width * sizeof(real));
    return real_rounded(determinant)[0];
}

#endif
