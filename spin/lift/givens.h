/* Step 1 of a lift: the Givens factors of the part of a matrix on the non-null axes. */
#ifndef SPINLIFT_SPIN_LIFT_GIVENS_H
#define SPINLIFT_SPIN_LIFT_GIVENS_H

#include "spin/factors/factors.h"

typedef struct spin_reduction {
    double defect;
    /* Outside SO+(p,q), X is the product of the factors and then of the reflections of these axes,
     * counted from 1. There is at most one axis of each sign. */
    unsigned reflections, reflected[2];
} spin_reduction;

/* Appends the rotations and boosts of a finite matrix to factors. largest is the largest magnitude
 * of an entry in the rows of non-null axes. */
clifford_status spin_reduce(const clifford_algebra *algebra, spin_factors *factors,
                            spin_reduction *result, const double *matrix, double largest);

#endif
