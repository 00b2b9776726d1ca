/* Newton's method for a local minimum of |X A - B| on SO+(p,q), and the paths on the group that it
 * steps along. problem.h defines A and B. */
#ifndef SPINLIFT_SPIN_FIT_NEWTON_H
#define SPINLIFT_SPIN_FIT_NEWTON_H

#include "spin/fit/problem.h"

/* The directions that a step may act on: those that a projector keeps. A step then fixes every
 * vector that the projector takes to zero. */
typedef struct spin_fit_freedom {
    const double *projector; /* NULL keeps all */
    size_t dimension;
} spin_fit_freedom;

/* Where a descent has ended. */
typedef struct spin_fit_point {
    bool has_converged;
    bool scale_is_open; /* a boost can stand in for it, as it can for one null vector */
    double scale;
    double residual;  /* |X A - B| */
    double rounding;  /* how far rounding can move X A */
    double stiffness; /* the least that a step of unit size moves X A, if it moves it at all */
} spin_fit_point;

/* Moves x downhill until rounding stops it, and in a scaled problem the scale with it. */
spin_fit_point spin_fit_descend(spin_squares work, const spin_fit_problem *problem,
                                spin_fit_freedom freedom, double *x, double scale);

/* Moves x to the matrix that is nearest the identity, of those with the same X A. point is where a
 * descent has left x. Returns whether that was a closed form, so that no other can be nearer. */
bool spin_fit_shorten(spin_squares work, const spin_fit_problem *problem,
                      const spin_fit_point *point, double *x);

/* A path t -> exp(t left) X exp(t right) on the group, whose generators are in its Lie algebra. */
typedef struct spin_fit_path {
    double *left, *right;
    double growth; /* the rate at which the logarithm of the scale changes */
} spin_fit_path;

/* The path with the shortest generators that starts as exp(t left) X does. right starts as zero. */
void spin_fit_balance_path(spin_squares work, const clifford_algebra *space,
                           const spin_fit_path *path, const double *x);

/* Writes the point of the path at t to out, which must not be x. The exponentials are summed as
 * plain series, so t times the norm of each generator should be at most about 1. */
void spin_fit_follow_path(spin_squares work, double *out, const spin_fit_path *path,
                          const double *x, double t);

/* Removes what rounding has left in a generator outside the Lie algebra. */
void spin_fit_clean_generator(const clifford_algebra *space, double *generator);

#endif
