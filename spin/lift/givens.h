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

/* Appends the rotations and boosts of a finite matrix to factors. largest is its
 * spin_largest_entry. With fused set the reduction is faster, but its rounding depends on the back
 * end. */
clifford_status spin_reduce(const clifford_algebra *algebra, spin_factors *factors,
                            spin_reduction *result, const double *matrix, double largest,
                            bool fused);

/* The largest magnitude in the rows of non-null axes. The other rows hold shears, whose size says
 * nothing about rounding in the reduction. */
double spin_largest_entry(const clifford_algebra *algebra, const double *matrix);

/* As spin_factorize, and also gives the defect, whether or not the options ask for it. */
clifford_status spin_factorize_with_defect(const clifford_algebra *algebra, spin_factors *out,
                                           double *defect, const double *matrix,
                                           const spin_options *options);

#endif
