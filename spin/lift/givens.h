/* The Givens reduction of a matrix, over the axes that are not null. */
#ifndef SPINLIFT_SPIN_LIFT_GIVENS_H
#define SPINLIFT_SPIN_LIFT_GIVENS_H

#include "spin/factors/factors.h"

typedef struct spin_reduction {
    double defect;
    /* X is the factors times the reflections of these axes, counted from 1: one of each sign. */
    unsigned reflections, reflected[2];
} spin_reduction;

/* Appends the rotations and boosts of a finite matrix. largest is its largest magnitude. */
clifford_status spin_reduce(const clifford_algebra *algebra, spin_factors *factors,
                            spin_reduction *result, const double *matrix, double largest);

#endif
