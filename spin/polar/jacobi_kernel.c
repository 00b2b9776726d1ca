/* The decompositions of jacobi.h, by the one-sided method of Jacobi: pairs of columns are rotated
 * until all are orthogonal. The matrix is never squared, so the errors are those that rounding it
 * could cause, also beside a large boost. */
#include "spin/polar/jacobi.h"

#include <float.h>

/* A sweep rotates each pair once. The convergence is quadratic, and five or six are typical. */
enum { MOST_SWEEPS = 16 };

/* The sum of a matrix's squares is within this factor of 1, so that its own square is in range. */
static const double SAFE_RANGE = 0x1p400;

/* Unrolls a loop fully in the copies below whose size is a constant. */
#define FEW_AT_ONCE _Pragma("GCC unroll 4")

/* Rotates count pairs of entries that lie stride apart, in the chosen lanes. */
KERNEL_INLINE void rotate(size_t count, size_t stride, lanes *x, lanes *y, lanes cosine, lanes sine,
                          unsigned chosen) {
    FEW_AT_ONCE
    for (size_t k = 0; k < count * stride; k += stride) {
        const lanes old_x = x[k], old_y = y[k];
        x[k] = lanes_select(chosen, lanes_fma(sine, old_y, cosine * old_x), old_x);
        y[k] = lanes_select(chosen, lanes_fnma(sine, old_x, cosine * old_y), old_y);
    }
}

KERNEL_INLINE void set_identity(size_t n, lanes *x) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            x[i * n + j] = lanes_all(i == j);
}

/* Makes the columns i and j orthogonal, with the longer one first, and returns the lanes in which
 * they were not so already. A column may lean on a longer one by the root of slack. */
KERNEL_INLINE unsigned rotate_pair(size_t rows, size_t columns, lanes *x, lanes *v, size_t i,
                                   size_t j, lanes slack, unsigned sound) {
    lanes first = lanes_all(0), second = first, product = first;
    FEW_AT_ONCE
    for (size_t k = 0; k < rows * columns; k += columns) {
        first = lanes_fma(x[k + i], x[k + i], first);
        second = lanes_fma(x[k + j], x[k + j], second);
        product = lanes_fma(x[k + i], x[k + j], product);
    }
    const unsigned chosen = sound & (lanes_greater_bits(product * product, slack * first) |
                                     lanes_greater_bits(second, first * (1 + 16 * DBL_EPSILON)));
    if (!chosen)
        return 0;
    /* Twice the angle lies along (first - second, 2 product). Of the two forms of its half, this
     * takes the one in which nothing cancels. */
    const lanes along = first - second, across = product + product;
    const lanes radius = lanes_sqrt(lanes_fma(along, along, across * across));
    const lanes longer = radius + lanes_abs(along);
    const lanes shrink = 1 / lanes_sqrt(lanes_fma(longer, longer, across * across));
    const lanes cosine = lanes_if_greater(second, first, across, longer) * shrink;
    const lanes sine = lanes_if_greater(second, first, longer, across) * shrink;
    rotate(rows, columns, x + i, x + j, cosine, sine, chosen);
    rotate(columns, columns, v + i, v + j, cosine, sine, chosen);
    return chosen;
}

KERNEL_INLINE unsigned orthogonalize(size_t rows, size_t columns, lanes *x, lanes *v) {
    set_identity(columns, v);
    const lanes squares = sum_of_squares(rows * columns, x);
    const unsigned sound = lanes_greater_bits(lanes_all(SAFE_RANGE), squares) &
                           lanes_greater_bits(squares, lanes_all(1 / SAFE_RANGE));
    const lanes slack = DBL_EPSILON * DBL_EPSILON * squares;
    unsigned rotated = sound;
    for (unsigned sweep = 0; sweep < MOST_SWEEPS && rotated; sweep++) {
        rotated = 0;
        for (size_t i = 0; i + 1 < columns; i++)
            for (size_t j = i + 1; j < columns; j++)
                rotated |= rotate_pair(rows, columns, x, v, i, j, slack, sound);
    }
    return sound & ~rotated;
}

/* Once its columns are orthogonal, a matrix's QR factorisation has a diagonal R. Unlike dividing by
 * their lengths, that also gives a direction to a column of zeros. */
KERNEL_INLINE unsigned decompose(size_t n, signed_svd *out, lanes *x) {
    const unsigned sound = orthogonalize(n, n, x, out->v);
    set_identity(n, out->u);
    for (size_t j = 0; j < n; j++) {
        for (size_t i = j + 1; i < n; i++) {
            const lanes pivot = x[j * n + j], entry = x[i * n + j];
            const lanes square = lanes_fma(pivot, pivot, entry * entry);
            const unsigned chosen = lanes_greater_bits(square, lanes_all(0x1p-900));
            const lanes shrink = 1 / lanes_sqrt(square);
            rotate(n - j, 1, x + j * n + j, x + i * n + j, pivot * shrink, entry * shrink, chosen);
            rotate(n, n, out->u + j, out->u + i, pivot * shrink, entry * shrink, chosen);
        }
        out->values[j] = x[j * n + j];
    }
    return sound;
}

KERNEL_INLINE void compose(size_t n, lanes *out, size_t stride, const lanes *left,
                           const lanes *middle, const lanes *right) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            lanes sum = lanes_all(0);
            FEW_AT_ONCE
            for (size_t k = 0; k < n; k++)
                sum = lanes_fma(middle ? left[i * n + k] * middle[k] : left[i * n + k],
                                right[j * n + k], sum);
            out[i * stride + j] = sum;
        }
}

unsigned orthogonalize_columns(size_t rows, size_t columns, lanes *x, lanes *v) {
    return orthogonalize(rows, columns, x, v);
}

unsigned decompose_signed(size_t n, signed_svd *out, lanes *x) {
    return n == 3 ? decompose(3, out, x) : decompose(n, out, x);
}

void compose_factors(size_t n, lanes *out, size_t stride, const lanes *left, const lanes *middle,
                     const lanes *right) {
    if (n == 4 && !middle)
        compose(4, out, stride, left, NULL, right);
    else
        compose(n, out, stride, left, middle, right);
}
