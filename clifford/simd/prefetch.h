/* Addresses for __builtin_prefetch. */
#ifndef SPINLIFT_CLIFFORD_SIMD_PREFETCH_H
#define SPINLIFT_CLIFFORD_SIMD_PREFETCH_H

#include <stddef.h>
#include <stdint.h>

/* The address so many bytes further on. It may lie past the end of the array, which does a prefetch
 * no harm. C allows no such pointer to be computed, so the sum is taken in integers. */
static inline const void *address_past(const void *start, size_t bytes) {
    return (const void *)((uintptr_t)start + bytes); /* NOLINT(performance-no-int-to-ptr) */
}

#endif
