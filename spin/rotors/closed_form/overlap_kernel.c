/* The overlap of two rotors in up to five axes, which spin/rotors/operations.h defines. */
#define CONSTANT_SIZES 1
#include "clifford/simd/lanes_io.h"
#include "spin/rotors/closed_form/kernels.h"

KERNEL_INLINE uint64_t overlap_vector(const clifford_block *block, const double *weights,
                                      size_t length, size_t first, size_t count) {
    lanes a[SPIN_SMALL_BLADES], b[SPIN_SMALL_BLADES], sum = lanes_all(0);
    load_items(a, block->in[0] + first * length, length, count);
    load_items(b, block->in[1] + first * length, length, count);
    UNROLL
    for (size_t k = 0; k < length; k++)
        sum += weights[k] * a[k] * b[k];
    store_values(block->out[0] + first, sum, count);
    return clifford_doubt(first, ~lanes_finite_bits(&sum, 1) & first_lanes(count));
}

KERNEL_INLINE uint64_t overlap_all(const clifford_block *block, size_t length) {
    double weights[SPIN_SMALL_BLADES];
    for (size_t k = 0; k < length; k++)
        weights[k] = !(clifford_even_blade(k) & block->setting->algebra->null);
    uint64_t doubtful = 0;
    size_t done = 0;
    for (; done + LANES <= block->count; done += LANES)
        doubtful |= overlap_vector(block, weights, length, done, LANES);
    for (; done < block->count; done++)
        doubtful |= overlap_vector(block, weights, length, done, 1);
    return doubtful;
}

uint64_t CLIFFORD_KERNEL(spin_overlap_block)(const clifford_block *block) {
    const unsigned n = block->setting->algebra->n;
    return n == 2   ? overlap_all(block, 2)
           : n == 3 ? overlap_all(block, 4)
           : n == 4 ? overlap_all(block, 8)
                    : overlap_all(block, 16);
}
