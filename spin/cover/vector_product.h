/* Multiplies a dense multivector by a vector z: to = keep to + z from, for a scalar keep. It is
 * called a doubling pass, because such passes extend a rotor by one axis and so double its length.
 *
 * One of the two arrays holds an even multivector and the other an odd one. Both store a blade at
 * index blade >> 1, since the parity implies whether it has axis 0.
 *
 * The term of z on axis i adds to a blade of the result from the blade that differs from it in axis
 * i. The sign is -1 for each of the blade's axes below i, times e_i^2 if the result lacks axis i.
 * The parity of the whole blade is known, so the sign also follows from its axes from i up. For a
 * high axis those are the same throughout a block of the array, and one sign serves the block.
 *
 * The same code serves two layouts. With lane_bits = 0, a SIMD vector holds one coefficient of
 * LANES different rotors. With lane_bits = LANE_BITS, it holds neighbouring coefficients of one
 * rotor. */
#ifndef SPINLIFT_SPIN_COVER_VECTOR_PRODUCT_H
#define SPINLIFT_SPIN_COVER_VECTOR_PRODUCT_H

#include "clifford/simd/lanes.h"
#include "spin/checks.h"

/* A block is 2^3 SIMD vectors of the result. Eight independent sums keep two multiply-add units
 * busy, and still fit the registers. */
#define BLOCK_BITS 3U
#define BLOCK (1U << BLOCK_BITS)

typedef struct doubling_pass {
    unsigned axes;     /* the axes on which z has terms */
    unsigned negative; /* the axes that square to -1 */
    bool outer;        /* the outer product: every axis squares to 0 */
    bool odd;          /* whether the array that is written is the odd one */
    bool keeps;        /* if false, keep is taken as 0 and to is not read */
    lanes keep;
    lanes term[SPIN_BATCH_AXES][2]; /* for an even and an odd count of sign changes */
} doubling_pass;

KERNEL_INLINE unsigned parity(size_t bits) {
    return (unsigned)__builtin_parityll(bits);
}

/* Stores z's term on an axis, with the part of its sign that varies from lane to lane. Below,
 * lacking is its value for a result that lacks the axis: z times the axis's square. */
KERNEL_INLINE void doubling_set_term(doubling_pass *pass, unsigned axis, lanes z,
                                     unsigned lane_bits) {
    const lanes lacking = pass->outer ? lanes_all(0) : pass->negative >> axis & 1 ? -z : z;
    lanes *term = pass->term[axis];
#define PARITY_FROM(lane, bit) (double)parity((lane) >> (bit))
#define HAS_BIT(lane, bit) (double)((lane) >> (bit)&1)
    if (axis == 0) {
        const lanes odd_lane = lane_bits ? (lanes){LANES_EACH(PARITY_FROM, 0)} : lanes_all(0);
        term[0] = lane_bits ? lanes_if_greater(odd_lane, lanes_all(0), z, lacking) : lacking;
        term[1] = lane_bits ? lanes_if_greater(odd_lane, lanes_all(0), lacking, z) : z;
        return;
    }
    UNROLL
    for (unsigned bit = 0; bit < lane_bits; bit++)
        if (axis == bit + 1)
            z = lanes_if_greater((lanes){LANES_EACH(HAS_BIT, bit)}, lanes_all(0), z, lacking) *
                (1 - 2 * (lanes){LANES_EACH(PARITY_FROM, bit)});
    term[0] = z;
    term[1] = -z;
}

/* Adds the terms of the low axes, for which the source blade lies in the same block of from: axis
 * 0, then the axes that choose a lane, then those that choose a vector of the block. */
KERNEL_INLINE void add_near_axes(lanes *sum, const doubling_pass *pass, const double *from,
                                 unsigned sign, unsigned block_bits, unsigned lane_bits) {
    const unsigned size = 1U << block_bits;
    lanes own[BLOCK];
    UNROLL
    for (size_t v = 0; v < size; v++)
        own[v] = lanes_load(from + v * LANES);
    if (pass->axes & 1) {
        const lanes term[2] = {pass->term[0][sign], pass->term[0][!sign]};
        UNROLL
        for (unsigned v = 0; v < size; v++)
            sum[v] = lanes_fma(term[parity(v)], own[v], sum[v]);
    }
    UNROLL
    for (unsigned bit = 0; bit < lane_bits; bit++) {
        if (!(pass->axes >> (bit + 1) & 1))
            continue;
        const lanes term = pass->term[bit + 1][sign];
        UNROLL
        for (unsigned v = 0; v < size; v++)
            sum[v] = lanes_add_product(sum[v], parity(v), term, lanes_flip(own[v], 1U << bit));
    }
    UNROLL
    for (unsigned bit = 0; bit < block_bits; bit++) {
        const unsigned axis = lane_bits + bit + 1;
        if (!(pass->axes >> axis & 1))
            continue;
        const lanes term[2] = {pass->term[axis][sign ^ (pass->negative >> axis & 1)],
                               pass->term[axis][sign]};
        UNROLL
        for (unsigned v = 0; v < size; v++)
            if (v >> bit & 1 || !pass->outer)
                sum[v] = lanes_add_product(sum[v], parity(v >> bit), term[v >> bit & 1],
                                           own[v ^ 1U << bit]);
    }
}

/* Adds the terms of the axes from first_axis up. Each reads another block of from, with one sign
 * for all of it. */
KERNEL_INLINE void add_far_axes(lanes *sum, const doubling_pass *pass, const double *from,
                                size_t block, unsigned first_axis) {
    const size_t signs = clifford_swap_mask(2 * block) ^ -(size_t)pass->odd ^
                         (pass->negative >> first_axis & ~block);
    for (size_t left = pass->axes >> first_axis & (pass->outer ? block : SIZE_MAX); left;
         left &= left - 1) {
        const unsigned bit = (unsigned)__builtin_ctzll(left);
        const lanes term = pass->term[first_axis + bit][signs >> bit & 1];
        const double *other = from + (block ^ (left & -left)) * BLOCK * LANES;
        UNROLL
        for (size_t v = 0; v < BLOCK; v++)
            sum[v] = lanes_fma(term, lanes_load(other + v * LANES), sum[v]);
    }
}

/* Writes one block of 2^block_bits SIMD vectors. If block_bits is less than BLOCK_BITS, that block
 * must be the whole array. */
KERNEL_INLINE void doubling_block(const doubling_pass *pass, double *to, const double *from,
                                  size_t block, unsigned block_bits, unsigned lane_bits) {
    const size_t size = (size_t)1 << block_bits, offset = block * size * LANES;
    lanes sum[BLOCK];
    UNROLL
    for (size_t v = 0; v < size; v++)
        sum[v] = pass->keeps ? pass->keep * lanes_load(to + offset + v * LANES) : lanes_all(0);
    add_near_axes(sum, pass, from + offset, pass->odd ^ parity(block), block_bits, lane_bits);
    if (block_bits == BLOCK_BITS)
        add_far_axes(sum, pass, from, block, 1 + lane_bits + BLOCK_BITS);
    UNROLL
    for (size_t v = 0; v < size; v++)
        lanes_store(to + offset + v * LANES, sum[v]);
}

#endif
