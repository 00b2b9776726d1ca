/* The choice of vector unit.
 *
 * The Makefile compiles each file named *_kernel.c once for every back end. Such a file defines
 * CLIFFORD_KERNEL(name), a header declares all the copies with CLIFFORD_DECLARE_KERNEL, and a
 * caller picks one with CLIFFORD_PICK_KERNEL. The record of an operation lists them all, with
 * CLIFFORD_COPIES_OF. */
#ifndef SPINLIFT_CLIFFORD_BACKEND_H
#define SPINLIFT_CLIFFORD_BACKEND_H

#include "clifford/clifford.h"

typedef enum clifford_backend {
    CLIFFORD_BASELINE,
    CLIFFORD_AVX2,
    CLIFFORD_AVX512,
    CLIFFORD_BACKENDS
} clifford_backend;

clifford_status clifford_backend_choose(clifford_backend *out);
const char *clifford_backend_name(clifford_backend backend);

/* Rounds an address up to the start of a cache line, so that no vector load straddles two lines.
 * The block must have been allocated with CLIFFORD_CACHE_LINE bytes to spare. */
#define CLIFFORD_CACHE_LINE 64U
static inline double *clifford_aligned(void *block) {
    return (double *)((char *)block + -(uintptr_t)block % CLIFFORD_CACHE_LINE);
}

#if defined(CLIFFORD_BUILD_avx512)
#define CLIFFORD_KERNEL(name) name##_avx512
#elif defined(CLIFFORD_BUILD_avx2)
#define CLIFFORD_KERNEL(name) name##_avx2
#else
#define CLIFFORD_KERNEL(name) name##_baseline
#endif

/* type is a function type, named by a typedef. */
#ifdef __x86_64__
#define CLIFFORD_DECLARE_KERNEL(type, name) type name##_baseline, name##_avx2, name##_avx512
#define CLIFFORD_PICK_KERNEL(algebra, name)                                                        \
    ((algebra)->backend == CLIFFORD_AVX512 ? name##_avx512                                         \
     : (algebra)->backend == CLIFFORD_AVX2 ? name##_avx2                                           \
                                           : name##_baseline)
#define CLIFFORD_COPIES_OF(name)                                                                   \
    { name##_baseline, name##_avx2, name##_avx512 }
#else
#define CLIFFORD_DECLARE_KERNEL(type, name) type name##_baseline
#define CLIFFORD_PICK_KERNEL(algebra, name) ((void)(algebra), name##_baseline)
#define CLIFFORD_COPIES_OF(name)                                                                   \
    { name##_baseline }
#endif

/* Stands in for CLIFFORD_COPIES_OF where one plain function serves every back end. */
#define CLIFFORD_ONE_COPY(name)                                                                    \
    { name, name, name }

#endif
