/* Recognises a square matrix that is laid out as a pose, by rows or by columns. It stands apart
 * from diagnose.c so that it links without LAPACK. */
#include "spin/diagnosis.h"

#include <math.h>

/* A translation counts if one of its entries is longer than this. Entries that were rounded to
 * single precision or to six decimals stay below it. */
#define LEAST_TRANSLATION 1e-5

/* A pose's last row is compared with 0 ... 0 1 within this, which allows for a matrix that was
 * inverted in single precision. Past it, the matrix is not taken for a pose. */
#define LAST_ROW_ERROR 1e-6

/* The translation must also be this many times the error of the last row. That rules out a small
 * rotation of all n axes, whose last row and last column have entries of like size. */
#define CLEARLY_LONGER 100

spin_finding spin_find_pose(size_t n, const double *matrix) {
    if (!matrix || n < 3 || !(fabs(matrix[n * n - 1] - 1) <= LAST_ROW_ERROR))
        return SPIN_FOUND_NOTHING;
    double row = 0, column = 0;
    for (size_t k = 0; k + 1 < n; k++) {
        row = fmax(row, fabs(matrix[(n - 1) * n + k]));
        column = fmax(column, fabs(matrix[k * n + n - 1]));
    }
    const double error = fmin(row, column), translation = fmax(row, column);
    if (error > LAST_ROW_ERROR || translation <= fmax(LEAST_TRANSLATION, CLEARLY_LONGER * error))
        return SPIN_FOUND_NOTHING;
    return column > row ? SPIN_FOUND_POSE : SPIN_FOUND_POSE_BY_COLUMNS;
}
