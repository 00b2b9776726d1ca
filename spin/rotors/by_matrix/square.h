/* Arithmetic on square matrices of up to SPIN_MEDIUM_AXES rows, for the kernels of this folder.
 * Each row is padded with zeros to a whole number of SIMD vectors. */
#ifndef SPINLIFT_SPIN_ROTORS_BY_MATRIX_SQUARE_H
#define SPINLIFT_SPIN_ROTORS_BY_MATRIX_SQUARE_H

#include "clifford/simd/lanes.h"
#include "spin/rotors/by_matrix/medium.h"

/* A matrix is padded to this many rows if it fits, and otherwise to SPIN_MEDIUM_AXES. The product
 * is unrolled for just those two sizes. */
#define SHORT_ROWS 8U

#define VECTORS_FOR(columns) (((columns) + LANES - 1) / LANES)

typedef union square {
    lanes vectors[SPIN_MEDIUM_AXES * VECTORS_FOR(SPIN_MEDIUM_AXES)];
    double entries[SPIN_MEDIUM_AXES * VECTORS_FOR(SPIN_MEDIUM_AXES) * LANES];
} square;

/* The layout that the matrices of one algebra share. */
typedef struct square_shape {
    size_t n;
    size_t stride;  /* the doubles from one row to the next */
    size_t vectors; /* in the whole matrix */
    double metric[SPIN_MEDIUM_AXES];
    square identity;
} square_shape;

static inline void square_clear(const square_shape *shape, square *x) {
    for (size_t k = 0; k < shape->vectors; k++)
        x->vectors[k] = lanes_all(0);
}

static inline void square_shape_of(const clifford_algebra *algebra, square_shape *shape) {
    const size_t rows = algebra->n <= SHORT_ROWS ? SHORT_ROWS : SPIN_MEDIUM_AXES;
    shape->n = algebra->n;
    shape->stride = VECTORS_FOR(rows) * LANES;
    shape->vectors = rows * VECTORS_FOR(rows);
    square_clear(shape, &shape->identity);
    for (size_t i = 0; i < shape->n; i++) {
        shape->metric[i] = clifford_axis_square(algebra, i);
        shape->identity.entries[i * (shape->stride + 1)] = 1;
    }
}

/* Sets out, which may be a or b, to s a + t b. */
static inline void square_combine(const square_shape *shape, square *out, double s, const square *a,
                                  double t, const square *b) {
    for (size_t k = 0; k < shape->vectors; k++)
        out->vectors[k] = lanes_fma(lanes_all(s), a->vectors[k], t * b->vectors[k]);
}

static inline void square_scale(const square_shape *shape, square *out, double s, const square *a) {
    for (size_t k = 0; k < shape->vectors; k++)
        out->vectors[k] = s * a->vectors[k];
}

KERNEL_INLINE void multiply_rows(size_t rows, square *out, const square *a, const square *b) {
    const size_t width = VECTORS_FOR(rows);
    for (size_t i = 0; i < rows; i++) {
        lanes sum[VECTORS_FOR(SPIN_MEDIUM_AXES)] = {0};
        UNROLL
        for (size_t k = 0; k < rows; k++) {
            const lanes factor = lanes_all(a->entries[i * width * LANES + k]);
            UNROLL
            for (size_t v = 0; v < width; v++)
                sum[v] = lanes_fma(factor, b->vectors[k * width + v], sum[v]);
        }
        UNROLL
        for (size_t v = 0; v < width; v++)
            out->vectors[i * width + v] = sum[v];
    }
}

/* Sets out to ab. It may be a, but not b. */
static inline void square_multiply(const square_shape *shape, square *out, const square *a,
                                   const square *restrict b) {
    if (shape->n <= SHORT_ROWS)
        multiply_rows(SHORT_ROWS, out, a, b);
    else
        multiply_rows(SPIN_MEDIUM_AXES, out, a, b);
}

/* Sets out, which must not be x, to the adjoint G x' G, where ' is the transpose. For a matrix of
 * the group that is its inverse, and for a generator its negative. */
static inline void square_adjoint(const square_shape *shape, square *out, const square *x) {
    square_clear(shape, out);
    for (size_t i = 0; i < shape->n; i++)
        for (size_t j = 0; j < shape->n; j++)
            out->entries[i * shape->stride + j] =
                shape->metric[i] * shape->metric[j] * x->entries[j * shape->stride + i];
}

/* The largest sum of magnitudes down a column, which bounds every eigenvalue. It is NaN if any
 * entry is. */
static inline double square_norm(const square_shape *shape, const square *x) {
    const size_t width = shape->stride / LANES;
    lanes largest = lanes_all(0), total = lanes_all(0);
    for (size_t v = 0; v < width; v++) {
        lanes sum = lanes_all(0);
        for (size_t i = 0; i < shape->n; i++)
            sum += lanes_abs(x->vectors[i * width + v]);
        largest = lanes_max(largest, sum);
        total += sum;
    }
    UNROLL
    for (unsigned flip = LANES / 2; flip > 0; flip /= 2)
        largest = lanes_max(largest, lanes_flip(largest, flip));
    return isnan(lanes_sum(total)) ? NAN : largest[0];
}

static inline double square_trace(const square_shape *shape, const square *x) {
    double sum = 0;
    for (size_t i = 0; i < shape->n; i++)
        sum += x->entries[i * (shape->stride + 1)];
    return sum;
}

/* Sets out, which must not be x, to the sum of coefficients[k] x^k, by Horner's rule. */
static inline void square_polynomial(const square_shape *shape, square *out, const square *x,
                                     size_t count, const double *coefficients) {
    square_combine(shape, out, coefficients[count - 1], x, coefficients[count - 2],
                   &shape->identity);
    for (size_t k = count - 2; k-- > 0;) {
        square_multiply(shape, out, out, x);
        square_combine(shape, out, coefficients[k], &shape->identity, 1, out);
    }
}

#endif
