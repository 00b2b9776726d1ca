/* Asks the cache for memory that a kernel will soon need. */
#ifndef SPINLIFT_CLIFFORD_SIMD_PREFETCH_H
#define SPINLIFT_CLIFFORD_SIMD_PREFETCH_H

#include <stddef.h>
#include <stdint.h>

/* The address so many bytes further on. It may lie past the end of the array, which does a prefetch
 * no harm. C allows no such pointer to be computed, so the sum is taken in integers. */
static inline const void *address_past(const void *start, size_t bytes) {
    return (const void *)((uintptr_t)start + bytes); /* NOLINT(performance-no-int-to-ptr) */
}

/* Starts to fetch a run of doubles, which lies so many such runs after the one at hand. */
static inline __attribute__((always_inline)) void fetch_ahead(const double *run, size_t doubles,
                                                              size_t runs) {
    const size_t cache_line = 64, bytes = doubles * sizeof *run;
#pragma GCC unroll 4
    for (size_t done = 0; done < bytes; done += cache_line)
        __builtin_prefetch(address_past(run, runs * bytes + done));
}

#endif
