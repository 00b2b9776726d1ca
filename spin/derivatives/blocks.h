/* How the kernels of this folder go through a block, one vector of items at a time. The including
 * file defines CONSTANT_SIZES, as for lanes_io.h. */
#ifndef SPINLIFT_SPIN_DERIVATIVES_BLOCKS_H
#define SPINLIFT_SPIN_DERIVATIVES_BLOCKS_H

#include "clifford/simd/lanes_io.h"
#include "spin/derivatives/operations.h"

/* Loads the items of one input, from the item first on. */
KERNEL_INLINE void load_vector(lanes *to, const clifford_block *block, unsigned input, size_t first,
                               size_t length) {
    load_items(to, block->in[input] + first * length, length, items_from(first, block->count));
}

/* Stores their results, and returns the doubts: the items that are not both sound and finite. */
KERNEL_INLINE uint64_t store_vector(const clifford_block *block, size_t first, const lanes *from,
                                    size_t length, unsigned sound) {
    const size_t count = items_from(first, block->count);
    store_items(block->out[0] + first * length, length, from, length, count);
    lanes zeros[2] = {lanes_all(0), lanes_all(0)}; /* unless a value is not finite */
    AXIS_LOOP
    for (size_t k = 0; k < length; k += 2) {
        zeros[0] = lanes_fma(from[k], lanes_all(0), zeros[0]);
        zeros[1] = lanes_fma(from[k + (k + 1 < length)], lanes_all(0), zeros[1]);
    }
    return clifford_doubt(first, ~(sound & lanes_finite_bits(zeros, 2)) & first_lanes(count));
}

#endif
