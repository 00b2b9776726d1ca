/* The copies of transfer.h. The usual lengths of an item are constants, so that one item is a few
 * vector moves and not a call of memcpy. */
#include "clifford/batch/transfer.h"
#include "clifford/simd/lanes.h"
#include "clifford/simd/prefetch.h"

#include <float.h>

/* Returns function(..., numbers), where numbers is a constant if it is a usual one. */
#define WITH_NUMBERS(function, ...)                                                                \
    (numbers == 1   ? function(__VA_ARGS__, 1)                                                     \
     : numbers == 3 ? function(__VA_ARGS__, 3)                                                     \
     : numbers == 4 ? function(__VA_ARGS__, 4)                                                     \
     : numbers == 7 ? function(__VA_ARGS__, 7)                                                     \
     : numbers == 8 ? function(__VA_ARGS__, 8)                                                     \
     : numbers == 9 ? function(__VA_ARGS__, 9)                                                     \
                    : function(__VA_ARGS__, numbers))

typedef float floats __attribute__((vector_size(LANES * sizeof(float))));

/* A conversion ends before the kernel starts, so the two cannot hide each other's wait for memory.
 * It therefore asks for what the next piece will convert. */
KERNEL_INLINE void fetch_next_piece(const float *at, size_t numbers) {
    __builtin_prefetch(address_past(at, numbers * sizeof *at), 0, 2);
}

KERNEL_INLINE void widen(double *restrict to, const float *restrict from, size_t numbers) {
    size_t k = 0;
    for (floats part; k + LANES <= numbers; k += LANES) {
        fetch_next_piece(from + k, numbers);
        memcpy(&part, from + k, sizeof part);
        lanes_store(to + k, __builtin_convertvector(part, lanes));
    }
    for (; k < numbers; k++)
        to[k] = from[k];
}

/* Returns whether any number is larger than a float. */
KERNEL_INLINE bool narrow(float *restrict to, const double *restrict from, size_t numbers) {
    unsigned large = 0;
    size_t k = 0;
    for (; k + LANES <= numbers; k += LANES) {
        fetch_next_piece(to + k, numbers);
        const lanes part = lanes_load(from + k);
        const floats rounded = __builtin_convertvector(part, floats);
        memcpy(to + k, &rounded, sizeof rounded);
        large |= lanes_greater_bits(lanes_abs(part), lanes_all(FLT_MAX));
    }
    for (; k < numbers; k++) {
        to[k] = (float)from[k];
        large |= fabs(from[k]) > FLT_MAX;
    }
    return large;
}

KERNEL_INLINE void *item_at(clifford_array array, size_t index) {
    return (char *)array.data + (ptrdiff_t)index * array.stride;
}

KERNEL_INLINE void gather(double *to, clifford_array from, size_t count, size_t numbers) {
    for (size_t k = 0; from.is_float && k < count; k++)
        widen(to + k * numbers, item_at(from, k), numbers);
    for (size_t k = 0; !from.is_float && k < count; k++)
        memcpy(to + k * numbers, item_at(from, k), numbers * sizeof *to);
}

KERNEL_INLINE bool scatter(clifford_array to, const double *from, size_t count, size_t numbers) {
    bool large = false;
    for (size_t k = 0; to.is_float && k < count; k++)
        large |= narrow(item_at(to, k), from + k * numbers, numbers);
    for (size_t k = 0; !to.is_float && k < count; k++)
        memcpy(item_at(to, k), from + k * numbers, numbers * sizeof *from);
    return large;
}

/* Items that lie end to end are moved as one long item. */
static void join_items(clifford_array array, size_t *count, size_t *numbers) {
    if (array.stride == (ptrdiff_t)(*numbers * (array.is_float ? sizeof(float) : sizeof(double)))) {
        *numbers *= *count;
        *count = 1;
    }
}

void CLIFFORD_KERNEL(clifford_gather)(double *to, clifford_array from, size_t count,
                                      size_t numbers) {
    join_items(from, &count, &numbers);
    WITH_NUMBERS(gather, to, from, count);
}

bool CLIFFORD_KERNEL(clifford_scatter)(clifford_array to, const double *from, size_t count,
                                       size_t numbers) {
    join_items(to, &count, &numbers);
    return WITH_NUMBERS(scatter, to, from, count);
}
