/* The ways to transpose LANES items in registers, between lying end to end as they do in memory,
 * and having one vector for each entry with one item in each lane. lanes_io.h chooses among them by
 * the length of an item. */
#ifndef SPINLIFT_CLIFFORD_SIMD_TRANSPOSE_H
#define SPINLIFT_CLIFFORD_SIMD_TRANSPOSE_H

#include "clifford/simd/lanes.h"

#include <stddef.h>

#define HALF_LANES (LANES / 2)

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

#define PLACE_IN_MEMORY(lane, entry) (int64_t)((lane)*length + (entry))
#define PLACE_IN_LANES(lane, first)                                                                \
    (int64_t)(((first) + (lane)) % length * LANES + ((first) + (lane)) / length)

/* Does what deal does for a length that is no power of two, with more shuffles. */
KERNEL_INLINE void deal_unevenly(lanes *tile, size_t length, bool together) {
    lanes old[LANES];
    UNROLL
    for (size_t v = 0; v < length; v++)
        old[v] = tile[v];
    UNROLL
    for (size_t v = 0; v < length; v++)
        tile[v] = pick(old, length,
                       together ? (lanes_integer){LANES_EACH(PLACE_IN_LANES, v * LANES)}
                                : (lanes_integer){LANES_EACH(PLACE_IN_MEMORY, v)});
}

KERNEL_INLINE lanes load_halves(const double *low, const double *high) {
#if LANE_BITS == 3
    return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(low)), _mm256_loadu_pd(high),
                              1);
#elif LANE_BITS == 2
    return _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(low)), _mm_loadu_pd(high), 1);
#else
    return (lanes){*low, *high};
#endif
}

KERNEL_INLINE void store_halves(double *low, double *high, lanes value) {
#if LANE_BITS == 3
    _mm256_storeu_pd(low, _mm512_castpd512_pd256(value));
    _mm256_storeu_pd(high, _mm512_extractf64x4_pd(value, 1));
#elif LANE_BITS == 2
    _mm_storeu_pd(low, _mm256_castpd256_pd128(value));
    _mm_storeu_pd(high, _mm256_extractf128_pd(value, 1));
#else
    *low = value[0];
    *high = value[1];
#endif
}

/* Transposes the low halves of HALF_LANES vectors among themselves, and likewise the high ones. */
KERNEL_INLINE void transpose_halves(lanes *tile) {
    UNROLL
    for (unsigned v = 0; v + 1 < HALF_LANES; v += 2) {
        const lanes a = tile[v], b = tile[v + 1];
        tile[v] = LANES_SHUFFLE(a, b, SWAP_LOW, 1);
        tile[v + 1] = LANES_SHUFFLE(a, b, SWAP_HIGH, 1);
    }
#if LANE_BITS == 3
    UNROLL
    for (unsigned v = 0; v < 2; v++) {
        const lanes a = tile[v], b = tile[v + 2];
        tile[v] = LANES_SHUFFLE(a, b, SWAP_LOW, 2);
        tile[v + 2] = LANES_SHUFFLE(a, b, SWAP_HIGH, 2);
    }
#endif
}

#endif
