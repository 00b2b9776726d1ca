/* Recognises a square matrix that is laid out as a pose, by rows or by columns. It stands apart
 * from diagnose.c so that it links without LAPACK. */
#include "spin/diagnosis/questions.h"

#include <math.h>

/* A translation counts if one of its entries is longer than this. Entries that were rounded to
 * single precision or to six decimals stay below it. */
#define LEAST_TRANSLATION 1e-5

/* The translation must also be this many times the error of the last row. That rules out a small
 * rotation of all n axes, whose last row and last column have entries of like size. */
#define CLEARLY_LONGER 100

/* Unlike fmax, this needs no call, which matters since every matrix of a batch may come here. */
static double larger(double a, double b) {
    return b > a ? b : a;
}

spin_finding spin_find_layout(size_t n, const double *rows, const double *last_row) {
    if (n < 3 || !(fabs(last_row[n - 1] - 1) <= SPIN_LAYOUT_ERROR))
        return SPIN_FOUND_NOTHING;
    double row = 0, column = 0;
    for (size_t k = 0; k + 1 < n; k++) {
        row = larger(row, fabs(last_row[k]));
        column = larger(column, fabs(rows[k * n + n - 1]));
    }
    const double error = row < column ? row : column;
    if (error > SPIN_LAYOUT_ERROR ||
        larger(row, column) <= larger(LEAST_TRANSLATION, CLEARLY_LONGER * error))
        return SPIN_FOUND_NOTHING;
    return column > row ? SPIN_FOUND_POSE : SPIN_FOUND_POSE_BY_COLUMNS;
}

spin_finding spin_find_pose(size_t n, const double *matrix) {
    return matrix && n ? spin_find_layout(n, matrix, matrix + (n - 1) * n) : SPIN_FOUND_NOTHING;
}
