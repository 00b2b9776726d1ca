/* Applying the factors that were fitted to one column to a strip of other columns. */
#ifndef SPINLIFT_SPIN_LIFT_GIVENS_KERNEL_H
#define SPINLIFT_SPIN_LIFT_GIVENS_KERNEL_H

#include "clifford/backend.h"

#include <math.h>
#include <stdbool.h>

/* The columns of a strip. Its rows lie end to end, so 1,024 of them fit the second-level cache. */
#define SPIN_STRIP 32U

/* pivot <- cosine pivot + sine row, and row <- cosine row - sine pivot */
typedef struct spin_row_rotation {
    double cosine, sine;
    size_t row;
} spin_row_rotation;

/* Rotations that gather the rows of one sign into a pivot row. */
typedef struct spin_gather {
    size_t pivot, count;
    spin_row_rotation *rotations;
} spin_gather;

/* What reduces one column: two gathers, then a boost between their pivots. */
typedef struct spin_sweep {
    spin_gather like; /* its pivot is the column's own row */
    spin_gather unlike;
    bool boosted;
    double cosh, tanh;
} spin_sweep;

/* Applies a sweep to the columns from first up to width of a strip, and perhaps to earlier ones,
 * which are finished. Returns the larger of defect and the defects of those columns. */
typedef double spin_sweep_kernel(double *strip, size_t rows, size_t first, size_t width,
                                 const spin_sweep *sweep, double defect);
CLIFFORD_DECLARE_KERNEL(spin_sweep_kernel, spin_sweep_strip);

/* The larger of two defects, where NaN counts as infinite. */
static inline double spin_worse(double defect, double other) {
    return other <= defect ? defect : isnan(other) ? INFINITY : other;
}

#endif
