/* Arithmetic on square matrices of up to SPIN_MEDIUM_AXES rows, for the kernels of this folder.
 * Each row is padded with zeros to a whole number of SIMD vectors. The entries are the reals of
 * real.h, and so are pairs of doubles for the precise kernels. */
#ifndef SPINLIFT_SPIN_ROTORS_BY_MATRIX_SQUARE_H
#define SPINLIFT_SPIN_ROTORS_BY_MATRIX_SQUARE_H

#include "clifford/simd/real.h"
#include "spin/rotors/by_matrix/medium.h"

/* A matrix is padded to this many rows if it fits, and otherwise to SPIN_MEDIUM_AXES. The product
 * is unrolled for just those two sizes. */
#define SHORT_ROWS 8U

#define VECTORS_FOR(columns) (((columns) + LANES - 1) / LANES)

enum { MOST_VECTORS = SPIN_MEDIUM_AXES * VECTORS_FOR(SPIN_MEDIUM_AXES) };

typedef union square {
    real vectors[MOST_VECTORS];
    double entries[MOST_VECTORS * sizeof(real) / sizeof(double)];
} square;

/* The layout that the matrices of one algebra share. */
typedef struct square_shape {
    size_t n;
    size_t stride;                                        /* the doubles from one row to the next */
    size_t vectors;                                       /* in the whole matrix */
    double metric[VECTORS_FOR(SPIN_MEDIUM_AXES) * LANES]; /* padded as a row is */
    square identity;
} square_shape;

/* Where the entry with this index lies among the doubles. The tail of a pair is a vector later. */
KERNEL_INLINE size_t square_place(size_t index) {
    return REAL_IS_PAIR ? index + index / LANES * LANES : index;
}

/* The entry with this index, in every lane. */
KERNEL_INLINE real square_entry(const square *x, size_t index) {
    const double *head = x->entries + square_place(index);
    return real_of_parts(lanes_all(*head), lanes_all(REAL_IS_PAIR ? head[LANES] : 0));
}

KERNEL_INLINE real square_get(const square_shape *shape, const square *x, size_t i, size_t j) {
    return square_entry(x, i * shape->stride + j);
}

KERNEL_INLINE double square_value(const square_shape *shape, const square *x, size_t i, size_t j) {
    const double *head = x->entries + square_place(i * shape->stride + j);
    return REAL_IS_PAIR ? *head + head[LANES] : *head;
}

/* Sets an entry to the value in the first lane. */
KERNEL_INLINE void square_set(const square_shape *shape, square *x, size_t i, size_t j,
                              real value) {
    double *head = x->entries + square_place(i * shape->stride + j);
#if REAL_IS_PAIR
    head[0] = value.head[0];
    head[LANES] = value.tail[0];
#else
    *head = value[0];
#endif
}

static inline void square_clear(const square_shape *shape, square *x) {
    for (size_t k = 0; k < shape->vectors; k++)
        x->vectors[k] = real_all(0);
}

static inline void square_shape_of(const clifford_algebra *algebra, square_shape *shape) {
    const size_t rows = algebra->n <= SHORT_ROWS ? SHORT_ROWS : SPIN_MEDIUM_AXES;
    shape->n = algebra->n;
    shape->stride = VECTORS_FOR(rows) * LANES;
    shape->vectors = rows * VECTORS_FOR(rows);
    square_clear(shape, &shape->identity);
    memset(shape->metric, 0, sizeof shape->metric);
    for (size_t i = 0; i < shape->n; i++) {
        shape->metric[i] = clifford_axis_square(algebra, i);
        shape->identity.entries[square_place(i * (shape->stride + 1))] = 1;
    }
}

/* Sets out, which may be a or b, to s a + t b. */
static inline void square_combine(const square_shape *shape, square *out, double s, const square *a,
                                  double t, const square *b) {
    for (size_t k = 0; k < shape->vectors; k++)
        out->vectors[k] = real_tidy(
            real_fma(real_all(s), a->vectors[k], real_product(real_all(t), b->vectors[k])));
}

static inline void square_scale(const square_shape *shape, square *out, double s, const square *a) {
    for (size_t k = 0; k < shape->vectors; k++)
        out->vectors[k] = real_product(real_all(s), a->vectors[k]);
}

KERNEL_INLINE void multiply_rows(size_t rows, square *out, const square *a, const square *b) {
    const size_t width = VECTORS_FOR(rows);
    for (size_t i = 0; i < rows; i++) {
        real sum[VECTORS_FOR(SPIN_MEDIUM_AXES)] = {0};
        UNROLL
        for (size_t k = 0; k < rows; k++) {
            const real factor = square_entry(a, i * width * LANES + k);
            UNROLL
            for (size_t v = 0; v < width; v++)
                sum[v] = real_fma(factor, b->vectors[k * width + v], sum[v]);
        }
        UNROLL
        for (size_t v = 0; v < width; v++)
            out->vectors[i * width + v] = real_tidy(sum[v]);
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
        for (size_t j = 0; j < shape->n; j++) {
            double *to = out->entries + square_place(i * shape->stride + j);
            const double *from = x->entries + square_place(j * shape->stride + i);
            for (size_t part = 0; part < sizeof(real) / sizeof(double); part += LANES)
                to[part] = shape->metric[i] * shape->metric[j] * from[part];
        }
}

KERNEL_INLINE double lanes_largest(lanes a) {
    UNROLL
    for (unsigned flip = LANES / 2; flip > 0; flip /= 2)
        a = lanes_max(a, lanes_flip(a, flip));
    return a[0];
}

/* The largest sum of magnitudes down a column, which bounds every eigenvalue. It is NaN if any
 * entry is. */
static inline double square_norm(const square_shape *shape, const square *x) {
    const size_t width = shape->stride / LANES;
    lanes largest = lanes_all(0), total = lanes_all(0);
    for (size_t v = 0; v < width; v++) {
        lanes sum = lanes_all(0);
        for (size_t i = 0; i < shape->n; i++)
            sum += lanes_abs(real_rounded(x->vectors[i * width + v]));
        largest = lanes_max(largest, sum);
        total += sum;
    }
    return isnan(lanes_sum(total)) ? NAN : lanes_largest(largest);
}

static inline double square_trace(const square_shape *shape, const square *x) {
    real sum = real_all(0);
    for (size_t i = 0; i < shape->n; i++)
        sum = real_sum(sum, square_get(shape, x, i, i));
    return real_rounded(sum)[0];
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
