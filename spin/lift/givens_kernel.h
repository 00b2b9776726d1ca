/* Part of step 1 of a lift: undoes the Givens factors of one column in a strip of other columns.
 * givens.c describes the method and its terms. */
#ifndef SPINLIFT_SPIN_LIFT_GIVENS_KERNEL_H
#define SPINLIFT_SPIN_LIFT_GIVENS_KERNEL_H

#include "clifford/backend.h"

#include <math.h>
#include <stdbool.h>

/* The number of columns in a strip. A strip's rows lie end to end in memory, so one of 1,024 rows
 * takes 256 KiB and fits the second-level cache. */
#define SPIN_STRIP 32U

/* A rotation of a row with the pivot row, by the whole angle:
 *
 *     pivot <- cosine pivot + sine row,    row <- cosine row - sine pivot.
 *
 * In a chain of small boosts they are cosh and sinh, and both signs are minus. */
typedef struct spin_row_rotation {
    double cosine, sine;
    size_t row;
} spin_row_rotation;

/* The chain of rotations that moves a column's entries on the axes of one sign into a pivot row. */
typedef struct spin_row_rotations {
    size_t pivot, count;
    spin_row_rotation *rotations;
    bool hyperbolic; /* it is a chain of small boosts */
} spin_row_rotations;

/* The step that reduces one column: a chain of rotations for each sign, then a boost between their
 * two pivot rows. If that boost would be small, the second chain is of boosts and replaces it. */
typedef struct spin_column_step {
    spin_row_rotations like; /* its pivot is the column's own row */
    spin_row_rotations unlike;
    bool boosted;
    bool fused; /* whether a multiplication and an addition may be rounded as one */
    double cosh, tanh;
} spin_column_step;

/* Applies a step to the columns of a strip from first up to, but not including, width. It may also
 * change earlier columns, which are no longer needed. Returns the largest of the given defect and
 * the defects of those columns. */
typedef double spin_givens_kernel(double *strip, size_t rows, size_t first, size_t width,
                                  const spin_column_step *step, double defect);
CLIFFORD_DECLARE_KERNEL(spin_givens_kernel, spin_givens_strip);

/* The larger of two defects, where NaN counts as infinite. */
static inline double spin_worse(double defect, double other) {
    return other <= defect ? defect : isnan(other) ? INFINITY : other;
}

#endif
