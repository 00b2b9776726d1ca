/* The state of a fit: all its pairs of vectors (a, b), reduced to a triangular matrix of fixed
 * size.
 *
 * A pair of weight w is a row sqrt(w) [1 a b] of a tall matrix, and the triangle is the R of that
 * matrix's QR factorisation. Its few rows give every X the same sum of squares as the pairs do.
 * Sums of products of the coordinates would do that too. But with them a boost of rapidity 10 keeps
 * only half its digits, and a small residual none. Only the fit of a pose has the column of ones,
 * which takes the means out of the other columns.
 *
 * In one triangle, the rounding of a very heavy pair would swamp the light ones. So the pairs are
 * sorted by weight into bands, and each band has its own triangle. Most fits have only one. */
#ifndef SPINLIFT_SPIN_FIT_PAIRS_H
#define SPINLIFT_SPIN_FIT_PAIRS_H

#include "spin/fit.h"
#include "spin/linalg/wide.h"

#include <float.h>
#include <limits.h>

/* The number of pairs that are folded into the triangle at once. It is enough to make the work on
 * the triangle itself negligible, and few enough to stay in the first-level cache for up to about
 * ten axes. */
#define SPIN_FIT_BLOCK 256U

/* An entry of a fitted matrix that is below this is rounding of a zero, and becomes one. A rotation
 * about an axis then lifts to a rotor with no stray terms. */
#define SPIN_FIT_NEGLIGIBLE (2 * DBL_EPSILON)

/* The level of the band for infinite weights. It keeps them as weights of 1. */
#define SPIN_FIT_INFINITE INT_MAX

/* One band. The first stands for the whole fit, and owns the space and the other bands. */
struct spin_fit {
    spin_fit *next;
    int level;               /* higher for heavier pairs, and 0 in the first band */
    double first_weight;     /* the first that was positive and finite, from which levels count */
    uint64_t count;          /* of the pairs */
    clifford_algebra *space; /* the non-null axes, the positive ones first */
    bool is_pose;
    size_t length;  /* of a vector */
    size_t width;   /* of the triangle: the ones if it is a pose, then a, then b */
    size_t waiting; /* pairs in the block */
    double origin_weight;
    size_t bytes; /* of all this, with the arrays */
    /* The arrays that the functions below point to. The triangle is in long double so that its
     * rounding does not add up over millions of blocks. */
    spin_wide triangle[];
};

/* For each column of the triangle, the power of two that the block's column has been divided by. */
static inline spin_wide *spin_fit_scales(spin_fit *fit) {
    return fit->triangle + fit->width * fit->width;
}

/* For each column, what is subtracted from it. For a pose that is the heaviest pair so far, so that
 * points far from zero keep the digits of their differences. */
static inline double *spin_fit_origin(spin_fit *fit) {
    return (void *)(spin_fit_scales(fit) + fit->width);
}

/* A column of the waiting pairs. The one after the last holds their weights. */
static inline double *spin_fit_column(spin_fit *fit, size_t column) {
    return spin_fit_origin(fit) + fit->width + column * SPIN_FIT_BLOCK;
}

/* For each coordinate of a vector, its place when the positive axes come first, then the negative,
 * then the null ones. */
static inline size_t *spin_fit_places(spin_fit *fit) {
    return (void *)spin_fit_column(fit, fit->width + 1);
}

/* spin_fit_solve, which also fits a scale unless that pointer is NULL. */
clifford_status spin_fit_solve_scaled(const spin_fit *fit, double *out, double *scale,
                                      double *residual, int *is_unique);

/* Folds the waiting pairs into the triangle. */
void spin_fit_flush(spin_fit *fit);

/* The same for a full block, once the origin has been chosen. */
typedef void spin_fit_fold_kernel(spin_fit *fit);
CLIFFORD_DECLARE_KERNEL(spin_fit_fold_kernel, spin_fit_fold);

#endif
