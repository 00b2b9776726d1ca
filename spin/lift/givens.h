/* Step 1 of a lift: the Givens factors of the part of a matrix on the non-null axes. */
#ifndef SPINLIFT_SPIN_LIFT_GIVENS_H
#define SPINLIFT_SPIN_LIFT_GIVENS_H

#include "spin/factors/factors.h"

/* A sum of squares above this has lost nothing to underflow, which starts at 2^-1022. At or below
 * it, the entries are scaled before they are squared. */
#define SPIN_GIVENS_SQUARES_LOW 0x1p-900

/* The largest entry of the matrix is compared with this. Here its rounding error reaches 2^-10, a
 * tenth of the default tolerance, so a rotation that rounding has destroyed could pass the check by
 * chance. Past it, the reduction tracks the rounding error of each entry, and counts that as
 * defect. */
#define SPIN_HUGE_ENTRY 0x1p43

/* The square of a column's sinh t is compared with this, which is a rapidity of about 1/8. Below it
 * the column gets a boost for each unlike entry, and undoing those cancels nothing. Above it, the
 * rounding of a rotation is within a few units in the last place of the boost. */
#define SPIN_SMALL_BOOST_SQUARED 0x1p-6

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
