/* Lists of factors for tests, freed when the test's process ends. */
#ifndef SPINLIFT_TESTS_SPIN_LISTS_H
#define SPINLIFT_TESTS_SPIN_LISTS_H

#include "tests/support/support.h"

/* Appends the factor of an angle in the plane of two axes, counted from 1, in either order. */
void list_append(const clifford_algebra *algebra, spin_factors *list, unsigned i, unsigned j,
                 double angle);

/* Factors of every kind that the metric has, in any order. Many rotations are by whole quarters of
 * a turn, and the boosts are small enough not to add up to a large one. */
spin_factors *list_random(const clifford_algebra *algebra, uint64_t *seed, size_t count);

/* The factorisation of a random matrix. */
spin_factors *list_dense(const clifford_algebra *algebra, uint64_t *seed, double rapidity);

clifford_multivector *list_expand(const clifford_algebra *algebra, const spin_factors *list);
double *list_cover(const clifford_algebra *algebra, const spin_factors *list);

/* Steps through every (p,q) up to that many axes, then through metrics with mixed and null axes.
 * Start *index at 0. Returns NULL after the last. */
const clifford_algebra *list_next_algebra(unsigned *index, unsigned most_axes);

#endif
