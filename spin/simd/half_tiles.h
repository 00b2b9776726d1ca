/* Loads and stores LANES items of any constant length, as lanes_io.h does for the lengths of square
 * matrices and rotors. Poses have 6, 7, 12 or 20 doubles, which do not fill whole tiles.
 *
 * The items are cut into pieces of half a vector, of which the last may overlap the one before. A
 * vector is loaded as the pieces of two items. Memory then does the first round of the
 * transposition, which saves the processor a round of shuffles. */
#ifndef SPINLIFT_SPIN_SIMD_HALF_TILES_H
#define SPINLIFT_SPIN_SIMD_HALF_TILES_H

#include "spin/simd/lanes_io.h"

#define HALF_LANES (LANES / 2)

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

/* The length is a power of two, or at least HALF_LANES. */
KERNEL_INLINE void load_by_halves(lanes *to, const double *from, size_t length) {
    if (length < HALF_LANES) {
        load_items(to, from, length, LANES);
        return;
    }
    UNROLL
    for (size_t done = 0; done < length; done += HALF_LANES) {
        const size_t start = done + HALF_LANES > length ? length - HALF_LANES : done;
        lanes tile[HALF_LANES];
        UNROLL
        for (size_t v = 0; v < HALF_LANES; v++)
            tile[v] =
                load_halves(from + v * length + start, from + (v + HALF_LANES) * length + start);
        transpose_halves(tile);
        UNROLL
        for (size_t v = 0; v < HALF_LANES; v++)
            if (start + v >= done)
                to[start + v] = tile[v];
    }
}

KERNEL_INLINE void store_by_halves(double *to, const lanes *from, size_t length) {
    if (length < HALF_LANES) {
        store_items(to, length, from, length, LANES);
        return;
    }
    UNROLL
    for (size_t done = 0; done < length; done += HALF_LANES) {
        const size_t start = done + HALF_LANES > length ? length - HALF_LANES : done;
        lanes tile[HALF_LANES];
        UNROLL
        for (size_t v = 0; v < HALF_LANES; v++)
            tile[v] = from[start + v];
        transpose_halves(tile);
        UNROLL
        for (size_t v = 0; v < HALF_LANES; v++)
            store_halves(to + v * length + start, to + (v + HALF_LANES) * length + start, tile[v]);
    }
}

#endif
