/* Square matrices of doubles, by rows, and the room to compute with them. */
#ifndef SPINLIFT_SPIN_FIT_SQUARE_H
#define SPINLIFT_SPIN_FIT_SQUARE_H

#include "spin/linalg/wide.h"

#include <cblas.h>

/* Working memory for matrices of up to n rows, which is a stack. A function that is given it by
 * value frees its matrices simply by returning. One that is given a pointer leaves them to its
 * caller.
 *
 * A failure is kept in *status, and later steps do no harm, so a caller need only look there before
 * it decides something. */
typedef struct spin_squares {
    size_t n;
    clifford_status *status;
    double *next, *last; /* the next matrix to be taken, and the last that there is room for */
    double *lapack_work;
    int *lapack_indices;
    spin_wide *wide;
} spin_squares;

/* Takes the memory from the pool, which frees it. Returns false if there is none. */
bool spin_squares_init(spin_squares *work, spin_pool *pool, size_t n, clifford_status *status);

/* Takes a zero matrix of n rows. */
double *spin_square_take(spin_squares *work);

/* out = op(a) op(b), where out is neither. */
void spin_square_product(size_t n, double *out, const double *a, CBLAS_TRANSPOSE op_a,
                         const double *b, CBLAS_TRANSPOSE op_b);

void spin_square_copy(size_t n, double *out, const double *x);
void spin_square_identity(size_t n, double *out);
void spin_square_transpose(size_t n, double *x);

/* out += factor x */
void spin_square_add(size_t n, double *out, double factor, const double *x);

/* Negates the rows from the given one on: a product with the metric, if that many are positive. */
void spin_square_negate_rows(size_t n, double *x, size_t first);

/* The Frobenius inner product, norm and distance. */
double spin_square_dot(size_t n, const double *a, const double *b);
double spin_square_norm(size_t n, const double *x);
double spin_square_distance(size_t n, const double *a, const double *b);

/* Whether a matrix of n rows has a negative determinant. */
bool spin_square_reflects(spin_squares work, size_t n, const double *x);

/* x = left diag(values) right, with the values falling. */
typedef struct spin_svd {
    double *left, *values, *right;
} spin_svd;

/* The singular value decomposition of a matrix of n rows. It takes three matrices from the working
 * memory for its result. */
spin_svd spin_square_svd(spin_squares *work, size_t n, const double *x);

/* The same by Jacobi's method, which is slower but more accurate, and as accurate for short
 * columns as for long. */
spin_svd spin_square_graded_svd(spin_squares *work, size_t n, const double *x);

#endif
