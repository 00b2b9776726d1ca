/* Loads and stores batches for the kernels. In memory the items (matrices or rotors) lie end to
 * end, while a kernel wants one vector for each entry, with one item in each lane. So each load or
 * store is a transposition.
 *
 * The including file defines CONSTANT_SIZES as 1 if its sizes are known at compile time, so that
 * loops over axes can be unrolled, and otherwise as 0. */
#ifndef SPINLIFT_CLIFFORD_SIMD_LANES_IO_H
#define SPINLIFT_CLIFFORD_SIMD_LANES_IO_H

#include "clifford/simd/transpose.h"

#if CONSTANT_SIZES
#define AXIS_LOOP UNROLL
#else
#define AXIS_LOOP
#endif

/* Items of up to four entries are dealt out from whole vectors, if they are shorter than a vector.
 * Longer ones would need too many shuffles that way. They are cut into tiles of LANES entries, then
 * half tiles, and then single entries. */
KERNEL_INLINE bool is_short(size_t length) {
    return CONSTANT_SIZES && length < LANES && length <= 4;
}

KERNEL_INLINE void transpose_short(lanes *tile, size_t length, bool together) {
    if (length & (length - 1))
        deal_unevenly(tile, length, together);
    else
        deal(tile, length, together);
}

/* The first entry of a half tile. If too few entries are left, it overlaps those before it. */
KERNEL_INLINE size_t half_tile_start(size_t done, size_t length) {
    return done + HALF_LANES > length ? length - HALF_LANES : done;
}

/* How many of count items are in the vector that starts at the item first. */
KERNEL_INLINE size_t items_from(size_t first, size_t count) {
    return count - first < LANES ? count - first : LANES;
}

/* Loads count items, from 1 to LANES, of the given length. Spare lanes repeat the last item. */
KERNEL_INLINE void load_items(lanes *to, const double *from, size_t length, size_t count) {
    lanes tile[LANES];
    size_t done = 0;
    if (count == LANES && is_short(length)) {
        UNROLL
        for (size_t v = 0; v < length; v++)
            tile[v] = lanes_load(from + v * LANES);
        transpose_short(tile, length, false);
        UNROLL
        for (; done < length; done++)
            to[done] = tile[done];
    } else if (count == LANES && length >= HALF_LANES) {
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
        AXIS_LOOP
        for (; done + 1 < length; done += HALF_LANES) {
            const size_t start = half_tile_start(done, length);
            UNROLL
            for (size_t v = 0; v < HALF_LANES; v++)
                tile[v] = load_halves(from + v * length + start,
                                      from + (v + HALF_LANES) * length + start);
            transpose_halves(tile);
            UNROLL
            for (size_t v = 0; v < HALF_LANES; v++)
                to[start + v] = tile[v];
        }
    }
#define ENTRY_OF_ITEM(lane, entry) from[((lane) < count ? (lane) : count - 1) * length + (entry)]
    AXIS_LOOP
    for (; done < length; done++)
        to[done] = (lanes){LANES_EACH(ENTRY_OF_ITEM, done)};
}

/* Stores the first length entries of count items, which start stride doubles apart. For short
 * items, stride must equal length. */
KERNEL_INLINE void store_items(double *to, size_t stride, const lanes *from, size_t length,
                               size_t count) {
    lanes tile[LANES];
    size_t done = 0;
    if (count == LANES && is_short(length)) {
        UNROLL
        for (; done < length; done++)
            tile[done] = from[done];
        transpose_short(tile, length, true);
        UNROLL
        for (size_t v = 0; v < length; v++)
            lanes_store(to + v * LANES, tile[v]);
    } else if (count == LANES && length >= HALF_LANES) {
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
        AXIS_LOOP
        for (; done + 1 < length; done += HALF_LANES) {
            const size_t start = half_tile_start(done, length);
            UNROLL
            for (size_t v = 0; v < HALF_LANES; v++)
                tile[v] = from[start + v];
            transpose_halves(tile);
            UNROLL
            for (size_t v = 0; v < HALF_LANES; v++)
                store_halves(to + v * stride + start, to + (v + HALF_LANES) * stride + start,
                             tile[v]);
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
