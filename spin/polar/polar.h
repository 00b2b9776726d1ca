/* The polar decomposition X = V P of a matrix of the group, where V is orthogonal and P is
 * symmetric and positive definite. P is a product of commuting boosts, and is held as a list of
 * them. */
#ifndef SPINLIFT_SPIN_POLAR_POLAR_H
#define SPINLIFT_SPIN_POLAR_POLAR_H

#include "spin/factors/factors.h"

#include <math.h>

/* Boosts in mutually orthogonal planes, the largest first. The plane of each is spanned by a unit
 * vector v in the positive axes and a unit vector w in the negative axes. Start the list as {0},
 * and end it with spin_boosts_clear. */
typedef struct spin_boosts {
    size_t count;
    double *sinh;    /* of each rapidity */
    double *vectors; /* for each boost, v and then w, of n doubles each */
} spin_boosts;

void spin_boosts_clear(spin_boosts *boosts);

/* Finds the singular values and vectors of the block of X that takes positive axes to negative
 * ones. These are the boosts of P, except that each negative vector comes out as V w instead of
 * w. */
clifford_status spin_boosts_find(const clifford_algebra *algebra, spin_boosts *out,
                                 const double *matrix);

/* Gives the cosh and the sinh of half the rapidity of boost k, whose rotor is cosine - sine v w. */
static inline void spin_boosts_halve(const spin_boosts *boosts, size_t k, double *cosine,
                                     double *sine) {
    *cosine = sqrt((1 + hypot(1, boosts->sinh[k])) / 2);
    *sine = boosts->sinh[k] / (2 * *cosine);
}

/* Scales a vector that is not zero to a Euclidean length of 1. */
void spin_unit_vector(size_t n, double *vector);

/* The multivector of a vector of n doubles. */
clifford_status spin_vector_terms(const clifford_algebra *algebra, clifford_multivector *out,
                                  const double *vector);

/* A polar decomposition. */
typedef struct spin_polar_parts {
    double *orthogonal;   /* V, as an n*n matrix */
    spin_factors factors; /* V, as Givens factors */
    spin_boosts boosts;   /* P */
} spin_polar_parts;

/* The parts start as {0}, and are cleared even after a failure. With this mark, that happens as
 * they go out of scope. */
#define SPIN_TEMPORARY_PARTS __attribute__((cleanup(spin_polar_parts_clear)))
void spin_polar_parts_clear(spin_polar_parts *parts);

/* Decomposes a matrix. It checks its arguments, and refuses a matrix, as spin_polar does. */
clifford_status spin_polar_split(const clifford_algebra *algebra, spin_polar_parts *out,
                                 const double *matrix, const spin_options *options);

#endif
