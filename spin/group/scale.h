/* Brings numbers of any magnitude into the range where their squares are safe, without rounding. */
#ifndef SPINLIFT_SPIN_GROUP_SCALE_H
#define SPINLIFT_SPIN_GROUP_SCALE_H

#include "clifford/simd/lanes.h"

/* The power of two that takes a magnitude to between 1 and 2. It is finite for zero too. */
KERNEL_INLINE lanes scale_towards_one(lanes magnitude) {
    const int64_t exponent_bits = INT64_C(0x7FF0000000000000);
    const lanes power = (lanes)((lanes_mask)magnitude & exponent_bits);
    return lanes_max(lanes_rough_reciprocal(power), lanes_all(0x1p-1022));
}

/* The same for the largest of four numbers. */
KERNEL_INLINE lanes scale_of_four(const lanes *x) {
    return scale_towards_one(
        lanes_max_abs(x[0], lanes_max_abs(x[1], lanes_max_abs(x[2], lanes_abs(x[3])))));
}

#endif
