/* The problem that is left when the pairs have been reduced: to minimise |X A - B| in the Frobenius
 * norm, over the X of SO+(p,q). A and B are square matrices whose columns stand in for the vectors
 * a and b of all the pairs. The positive axes come first.
 *
 * A scaled problem minimises |s X A - B|^2 + (s null_a - null_b)^2 over the scale s too. The second
 * term is what no shear can remove from the coordinates on null axes. */
#ifndef SPINLIFT_SPIN_FIT_PROBLEM_H
#define SPINLIFT_SPIN_FIT_PROBLEM_H

#include "spin/fit/square.h"

typedef struct spin_fit_problem {
    const clifford_algebra *space;
    const double *a, *b; /* their columns are zero from the rank on */
    size_t rank;         /* of A */
    /* A is directions times diag(lengths), with orthogonal directions and falling lengths. */
    const double *directions, *lengths;
    double a_rounding, b_rounding; /* how far the rounding of the pairs may have moved A and B */
    bool is_scaled;
    double null_a, null_b;
} spin_fit_problem;

/* Writes the solution in a definite signature to x and *scale, and returns whether it is the only
 * one. The scale is 1 if the problem has none, or leaves it open. */
bool spin_fit_definite(spin_squares work, const spin_fit_problem *problem, double *x,
                       double *scale);

/* The same in an indefinite signature. A failure is left in *work.status. */
bool spin_fit_indefinite(spin_squares work, const spin_fit_problem *problem, double *x,
                         double *scale);

/* The best scale for a given X, which may be 0. It is 1 if the problem has none, or leaves it
 * open. */
double spin_fit_best_scale(spin_squares work, const spin_fit_problem *problem, const double *x);

/* The rotation of n axes that is nearest a matrix; out may be the matrix. */
void spin_fit_nearest_rotation(spin_squares work, size_t n, double *out, const double *matrix);

#endif
