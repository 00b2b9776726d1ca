/* Represents an algebra by real matrices, so that BLAS can multiply its elements and LAPACK can
 * invert them.
 *
 * The generators of any algebra can be exchanged for products of them that fall into three sets,
 * which commute with one another:
 * - m anticommuting pairs X, Z that square to 1, which generate the matrices of side 2^m;
 * - c central units that square to 1, which split the algebra into 2^c blocks;
 * - the "rest": at most a complex unit or two quaternion units, and whatever the null axes need.
 * A multivector then consists of 2^c matrices for each product of units of the rest.
 *
 * Let the bits of z and x select a product Z^z X^x. Its matrix has one entry in each row r: in
 * column r xor x, and negative if z and r share an odd number of bits. So a Walsh-Hadamard
 * transform over z takes coefficients to matrix entries. */
#ifndef SPINLIFT_CLIFFORD_REPRESENTATION_H
#define SPINLIFT_CLIFFORD_REPRESENTATION_H

#include "clifford/clifford.h"

#include <stdbool.h>

/* The most generators of a dense array, since 2^27 is CLIFFORD_MAX_TERMS. */
#define CLIFFORD_DENSE_BITS 27U

struct clifford_span;

/* Plus or minus a blade, named by its index in a span. */
typedef struct clifford_unit {
    uint32_t index;
    uint32_t sign_mask; /* as clifford_sign_mask, over indices */
    bool negated;
} clifford_unit;

/* The product, with null axes taken to square to 1. */
static inline clifford_unit clifford_unit_product(clifford_unit a, clifford_unit b) {
    return (clifford_unit){a.index ^ b.index, a.sign_mask ^ b.sign_mask,
                           (a.negated ^ b.negated) != __builtin_parity(a.sign_mask & b.index)};
}

/* The matrices lie end to end in one array, each stored by rows. All the blocks for one product of
 * the rest come before those for the next. */
typedef struct clifford_representation {
    unsigned rank, side_bits, block_bits, rest_bits; /* 2m + c + rest = rank */
    /* Each column and each row has a unit. If the number of the next one ends in k zero bits,
     * multiplying by step k gives its unit. */
    clifford_unit column_step[CLIFFORD_DENSE_BITS / 2 + 1], row_step[CLIFFORD_DENSE_BITS + 1];
    uint32_t rest_null, rest_sign_mask[CLIFFORD_DENSE_BITS];
} clifford_representation;

/* Finds the representation of a span for which clifford_span_fits holds. O(rank^2). */
void clifford_representation_init(clifford_representation *representation,
                                  const clifford_algebra *algebra,
                                  const struct clifford_span *span);

/* The sign mask of product i of the rest. If products i and j share no null axis, they multiply to
 * product i ^ j. That is negated if j has an odd number of bits in the mask. */
uint32_t clifford_rest_sign_mask(const clifford_representation *representation, size_t i);

/* Roughly the nanoseconds that a product takes as matrices. */
double clifford_representation_cost(const clifford_representation *representation);

#endif
