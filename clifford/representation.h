/* An algebra as real matrices.
 *
 * The generators of any algebra can be exchanged for products of them that fall into three
 * commuting sets:
 * - m anticommuting pairs X, Z that square to 1, which generate the matrices of side 2^m;
 * - c central ones that square to 1, which split the algebra into 2^c blocks;
 * - the rest: at most a complex unit or two quaternion units, and whatever the null axes need.
 * A multivector is then 2^c matrices for each product of the rest. As Z^z X^x has the entries
 * (-1)^(z.r) at (r, r^x), a Walsh-Hadamard transform over z takes coefficients to matrices. */
#ifndef SPINLIFT_CLIFFORD_REPRESENTATION_H
#define SPINLIFT_CLIFFORD_REPRESENTATION_H

#include "clifford/clifford.h"

#include <stdbool.h>

#define CLIFFORD_DENSE_BITS 27U /* of an index below CLIFFORD_MAX_TERMS */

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

/* The matrices lie end to end, by rows: first all blocks for one product of the rest. */
typedef struct clifford_representation {
    unsigned rank, side_bits, block_bits, rest_bits; /* 2m + c + rest = rank */
    /* What multiplies the unit of one column, or row, into that of the next, whose number ends in
     * k zero bits. */
    clifford_unit column_step[CLIFFORD_DENSE_BITS / 2 + 1], row_step[CLIFFORD_DENSE_BITS + 1];
    uint32_t rest_null, rest_sign_mask[CLIFFORD_DENSE_BITS];
} clifford_representation;

/* For a span that fits. O(rank^2). */
void clifford_representation_init(clifford_representation *representation,
                                  const clifford_algebra *algebra,
                                  const struct clifford_span *span);

/* Products i and j of the rest that share no null axis multiply to product i^j, which is negated
 * if j has an odd number of bits in this mask of i. */
uint32_t clifford_rest_sign_mask(const clifford_representation *representation, size_t i);

/* Roughly the nanoseconds that a product takes as matrices. */
double clifford_representation_cost(const clifford_representation *representation);

#endif
