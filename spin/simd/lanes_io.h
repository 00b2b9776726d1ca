/* Loads and stores batches for the kernels. In memory the items (matrices or rotors) lie end to
 * end, while a kernel wants one vector for each entry, with one item in each lane. So each load or
 * store is a transposition.
 *
 * The including file defines CONSTANT_SIZES as 1 if its sizes are known at compile time, so that
 * loops over axes can be unrolled, and otherwise as 0. */
#ifndef SPINLIFT_SPIN_SIMD_LANES_IO_H
#define SPINLIFT_SPIN_SIMD_LANES_IO_H

#include "clifford/lanes.h"

#include <stddef.h>

#if CONSTANT_SIZES
#define AXIS_LOOP UNROLL
#else
#define AXIS_LOOP
#endif

/* Patterns for LANES_SHUFFLE. Each gives the source of a lane, counting through two vectors. */
#define SWAP_LOW(lane, bit) ((lane) & (bit) ? LANES + (lane) - (bit) : (lane))
#define SWAP_HIGH(lane, bit) ((lane) & (bit) ? LANES + (lane) : (lane) + (bit))
#define ZIP(lane, half) ((lane) % 2 * LANES + (half)*LANES / 2 + (lane) / 2)
#define UNZIP(lane, odd) (2 * (lane) + (odd))

/* Moves each number in a tile of LANES vectors so that one bit of its vector's index changes places
 * with the same bit of its lane's index. Doing so for every bit transposes the tile. */
#define SWAP_BIT(tile, bit)                                                                        \
    UNROLL                                                                                         \
    for (unsigned v = 0; v < LANES; v++)                                                           \
        if (!(v & (bit))) {                                                                        \
            const lanes a = (tile)[v], b = (tile)[v | (bit)];                                      \
            (tile)[v] = LANES_SHUFFLE(a, b, SWAP_LOW, bit);                                        \
            (tile)[v | (bit)] = LANES_SHUFFLE(a, b, SWAP_HIGH, bit);                               \
        }

KERNEL_INLINE void transpose_tile(lanes tile[LANES]) {
    SWAP_BIT(tile, 1)
#if LANE_BITS > 1
    SWAP_BIT(tile, 2)
#endif
#if LANE_BITS > 2
    SWAP_BIT(tile, 4)
#endif
}

/* Transposes LANES items that are shorter than a vector, and whose length is a power of two. Each
 * of log2(length) rounds separates the even positions from the odd ones, as in dealing cards. If
 * together is set, it interleaves them instead, which is the inverse. */
KERNEL_INLINE void deal(lanes *tile, size_t length, bool together) {
    UNROLL
    for (size_t round = 0; round < LANE_BITS; round++) {
        if (length >> round == 1)
            break;
        lanes old[LANES];
        UNROLL
        for (size_t v = 0; v < length; v++)
            old[v] = tile[v];
        UNROLL
        for (size_t v = 0; v < length / 2; v++) {
            const size_t far = v + length / 2;
            if (together) {
                tile[2 * v] = LANES_SHUFFLE(old[v], old[far], ZIP, 0);
                tile[2 * v + 1] = LANES_SHUFFLE(old[v], old[far], ZIP, 1);
            } else {
                tile[v] = LANES_SHUFFLE(old[2 * v], old[2 * v + 1], UNZIP, 0);
                tile[far] = LANES_SHUFFLE(old[2 * v], old[2 * v + 1], UNZIP, 1);
            }
        }
    }
}

/* Loads count items, from 1 to LANES, of the given length. Spare lanes repeat the last item. */
KERNEL_INLINE void load_items(lanes *to, const double *from, size_t length, size_t count) {
    lanes tile[LANES];
    size_t done = 0;
    if (CONSTANT_SIZES && count == LANES && length < LANES) {
        UNROLL
        for (size_t v = 0; v < length; v++)
            tile[v] = lanes_load(from + v * LANES);
        deal(tile, length, false);
        UNROLL
        for (; done < length; done++)
            to[done] = tile[done];
    } else if (count == LANES) {
        AXIS_LOOP
        for (; done + LANES <= length; done += LANES) {
            UNROLL
            for (size_t v = 0; v < LANES; v++)
                tile[v] = lanes_load(from + v * length + done);
            transpose_tile(tile);
            UNROLL
            for (size_t v = 0; v < LANES; v++)
                to[done + v] = tile[v];
        }
    }
#define ENTRY_OF_ITEM(lane, entry) from[((lane) < count ? (lane) : count - 1) * length + (entry)]
    AXIS_LOOP
    for (; done < length; done++)
        to[done] = (lanes){LANES_EACH(ENTRY_OF_ITEM, done)};
}

/* Stores the first length entries of count items, which start stride doubles apart. For items
 * shorter than a vector, stride must equal length. */
KERNEL_INLINE void store_items(double *to, size_t stride, const lanes *from, size_t length,
                               size_t count) {
    lanes tile[LANES];
    size_t done = 0;
    if (CONSTANT_SIZES && count == LANES && length < LANES) {
        UNROLL
        for (; done < length; done++)
            tile[done] = from[done];
        deal(tile, length, true);
        UNROLL
        for (size_t v = 0; v < length; v++)
            lanes_store(to + v * LANES, tile[v]);
    } else if (count == LANES) {
        AXIS_LOOP
        for (; done + LANES <= length; done += LANES) {
            UNROLL
            for (size_t v = 0; v < LANES; v++)
                tile[v] = from[done + v];
            transpose_tile(tile);
            UNROLL
            for (size_t v = 0; v < LANES; v++)
                lanes_store(to + v * stride + done, tile[v]);
        }
    }
    AXIS_LOOP
    for (; done < length; done++) {
        UNROLL
        for (size_t item = 0; item < LANES; item++)
            if (item < count)
                to[item * stride + done] = from[done][item];
    }
}

/* Stores one number for each of count items. */
KERNEL_INLINE void store_values(double *to, lanes values, size_t count) {
    UNROLL
    for (size_t item = 0; item < LANES; item++)
        if (item < count)
            to[item] = values[item];
}

/* One bit for each of the first count lanes. */
KERNEL_INLINE unsigned first_lanes(size_t count) {
    return (1U << count) - 1;
}

#endif
