/* The polar decomposition X = V P, with P held as its commuting boosts. */
#ifndef SPINLIFT_SPIN_POLAR_POLAR_H
#define SPINLIFT_SPIN_POLAR_POLAR_H

#include "spin/factors/factors.h"

#include <math.h>

/* Boosts in orthogonal planes, the largest first. Start as {0}; end with spin_boosts_clear. */
typedef struct spin_boosts {
    size_t count;
    double *sinh;    /* of each rapidity */
    double *vectors; /* for each boost, a positive and a negative unit vector of n doubles */
} spin_boosts;

void spin_boosts_clear(spin_boosts *boosts);

/* The singular values and vectors of the block of X that takes positive axes to negative ones.
 * These are P's boosts, except that V has turned each negative vector. */
clifford_status spin_boosts_find(const clifford_algebra *algebra, spin_boosts *out,
                                 const double *matrix);

/* With v and w its vectors, boost k has the rotor *cosine - *sine v w. */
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

/* Start as {0}; end with spin_polar_parts_clear, also after a failure. */
typedef struct spin_polar_parts {
    double *orthogonal; /* V */
    spin_factors turns; /* V again */
    spin_boosts boosts; /* P */
} spin_polar_parts;

void spin_polar_parts_clear(spin_polar_parts *parts);

/* Checks the arguments and refuses as spin_polar does. */
clifford_status spin_polar_split(const clifford_algebra *algebra, spin_polar_parts *out,
                                 const double *matrix, const spin_options *options);

#endif
