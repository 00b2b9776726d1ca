/* Products term by term. They need no BLAS, and give the same bits on every back end. */
#ifndef SPINLIFT_CLIFFORD_PAIRS_H
#define SPINLIFT_CLIFFORD_PAIRS_H

#include "clifford/multivector.h"

/* Which pairs of blades a product keeps. */
typedef enum clifford_pairs {
    CLIFFORD_ALL_PAIRS,
    CLIFFORD_DISJOINT_PAIRS,
    CLIFFORD_LEFT_WITHIN_RIGHT,
    CLIFFORD_RIGHT_WITHIN_LEFT,
    CLIFFORD_NESTED_PAIRS,
    CLIFFORD_ANTICOMMUTING_PAIRS
} clifford_pairs;

/* Checks its arguments, and sums the products of the kept pairs in the order of a's terms. */
clifford_status clifford_sum_pairs(const clifford_algebra *algebra, clifford_multivector *out,
                                   const clifford_multivector *a, const clifford_multivector *b,
                                   clifford_pairs kept);

/* A pseudo-random number in [0, 1), from Knuth's linear congruential generator. */
static inline double clifford_next_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 12) * 0x1p-52;
}

#endif
