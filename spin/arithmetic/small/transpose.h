/* Loads and stores LANES items of any constant length, with one item in each lane. It adds to
 * spin/simd/lanes_io.h the lengths below LANES that are not powers of two, which bivectors and
 * vectors have. */
#ifndef SPINLIFT_SPIN_ARITHMETIC_SMALL_TRANSPOSE_H
#define SPINLIFT_SPIN_ARITHMETIC_SMALL_TRANSPOSE_H

#define CONSTANT_SIZES 1
#include "spin/simd/lanes_io.h"

KERNEL_INLINE bool is_short_and_uneven(size_t length) {
    return length < LANES && length & (length - 1);
}

/* Treats the given vectors as one array of length * LANES doubles, and returns a vector whose lane
 * l is the double at index place[l]. */
KERNEL_INLINE lanes pick(const lanes *vectors, size_t length, lanes_integer place) {
    lanes result = lanes_pick(vectors[0], vectors[1], place & (2 * LANES - 1));
    UNROLL
    for (size_t v = 2; v < length; v++) {
#define PICK_PLACE(lane, v)                                                                        \
    (place[lane] / LANES == (int64_t)(v) ? LANES + place[lane] % LANES : (lane))
        result = lanes_pick(result, vectors[v], (lanes_integer){LANES_EACH(PICK_PLACE, v)});
    }
    return result;
}

KERNEL_INLINE void load_vector(lanes *to, const double *from, size_t length) {
    if (!is_short_and_uneven(length)) {
        load_items(to, from, length, LANES);
        return;
    }
    lanes vectors[LANES];
    UNROLL
    for (size_t v = 0; v < length; v++)
        vectors[v] = lanes_load(from + v * LANES);
#define PLACE_IN_MEMORY(lane, entry) (int64_t)((lane)*length + (entry))
    UNROLL
    for (size_t entry = 0; entry < length; entry++)
        to[entry] = pick(vectors, length, (lanes_integer){LANES_EACH(PLACE_IN_MEMORY, entry)});
}

KERNEL_INLINE void store_vector(double *to, const lanes *from, size_t length) {
    if (!is_short_and_uneven(length)) {
        store_items(to, length, from, length, LANES);
        return;
    }
#define PLACE_IN_LANES(lane, first)                                                                \
    (int64_t)(((first) + (lane)) % length * LANES + ((first) + (lane)) / length)
    UNROLL
    for (size_t v = 0; v < length; v++)
        lanes_store(to + v * LANES,
                    pick(from, length, (lanes_integer){LANES_EACH(PLACE_IN_LANES, v * LANES)}));
}

#endif
