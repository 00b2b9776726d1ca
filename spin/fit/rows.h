/* Pairs that have been reduced to the rows [a b] of a square upper triangle, and the matrix that
 * fits them. The rows have no weights or means left (see pairs.h), and their coordinates are in the
 * order of spin_fit_places. */
#ifndef SPINLIFT_SPIN_FIT_ROWS_H
#define SPINLIFT_SPIN_FIT_ROWS_H

#include "spin/fit/problem.h"

#include <float.h>

/* Reducing the pairs moves them by up to this times their norm. Vectors that lie so near a subspace
 * are taken to lie in it, which decides whether the answer is unique. */
#define SPIN_FIT_ROUNDING (16 * DBL_EPSILON)

typedef struct spin_fit_rows {
    size_t length; /* of a vector; there are twice as many rows, and columns */
    spin_wide *entries;
    /* How far rounding may have moved the non-null coordinates of a, and those of b. */
    spin_wide a_rounding, b_rounding;
} spin_fit_rows;

static inline spin_wide *spin_fit_row(const spin_fit_rows *rows, size_t row) {
    return rows->entries + row * 2 * rows->length;
}

/* Adds one more row, and overwrites it. */
void spin_fit_add_row(const spin_fit_rows *rows, spin_wide *row);

/* The norm of count columns, from the column first on. */
spin_wide spin_fit_columns_norm(const spin_fit_rows *rows, size_t first, size_t count);

/* What is asked, and the latest answer. A failure is left in status. */
typedef struct spin_fit_solver {
    const clifford_algebra *space; /* the non-null axes */
    bool is_scaled;
    spin_pool *pool;
    clifford_status status;
    double *matrix; /* length*length */
    double scale;
    bool is_unique;
} spin_fit_solver;

/* The singular value decomposition of the transposed block that holds a's non-null coordinates. */
typedef struct spin_fit_span {
    spin_svd svd;
    spin_wide unit; /* what the block has been divided by */
    size_t rank;
} spin_fit_span;

spin_fit_span spin_fit_span_of(spin_squares *work, const spin_fit_rows *rows);

/* An entry of a row, after the first n rows have been rotated among themselves to make their
 * non-null parts of a orthogonal. Those parts then have the singular values as their lengths. */
spin_wide spin_fit_rotated(const spin_fit_rows *rows, const spin_fit_span *span, size_t n,
                           size_t row, size_t column);

void spin_fit_solve_rows(spin_squares work, spin_fit_solver *solver, const spin_fit_rows *rows);

/* The same for the rows of several bands together, the heaviest first (bands.c). */
void spin_fit_solve_bands(spin_squares work, spin_fit_solver *solver, size_t count,
                          const spin_fit_rows *bands);

/* Coordinate i of the image of a under the latest answer. */
spin_wide spin_fit_image(const spin_fit_solver *solver, size_t length, const spin_wide *a,
                         size_t i);

/* The root of the sum of squares that the latest answer leaves in the rows. */
spin_wide spin_fit_residual(const spin_fit_solver *solver, const spin_fit_rows *rows);

#endif
