/* The measures of measures.h in two to five axes, with one rotor in each lane. */
#define CONSTANT_SIZES 1
#include "clifford/simd/lanes_io.h"
#include "spin/cover/formulas.h"
#include "spin/rotors/measures.h"

KERNEL_INLINE uint64_t measure_vector(const clifford_block *block, const double *weights,
                                      size_t length, size_t first, size_t count) {
    lanes a[SPIN_SMALL_BLADES], b[SPIN_SMALL_BLADES], plain = lanes_all(0), norm = plain;
    const bool overlaps = block->variant == SPIN_OVERLAP;
    load_items(a, block->in[0] + first * length, length, count);
    if (overlaps)
        load_items(b, block->in[1] + first * length, length, count);
    UNROLL
    for (size_t k = 0; k < length; k++) {
        const lanes term = weights[k] * a[k] * (overlaps ? b[k] : a[k]);
        plain = lanes_fma(lanes_all(weights[k]), term, plain);
        norm += term;
    }
    const lanes result = overlaps ? plain : lanes_abs(norm) / plain;
    store_values(block->out[0] + first, result, count);
    return clifford_doubt(first,
                          ~lanes_finite_bits((lanes[]){plain, result}, 2) & first_lanes(count));
}

KERNEL_INLINE uint64_t measure_all(const clifford_block *block, size_t length) {
    double weights[SPIN_SMALL_BLADES];
    for (size_t k = 0; k < length; k++)
        weights[k] = spin_blade_weight(block->setting->algebra, clifford_even_blade(k));
    uint64_t doubtful = 0;
    size_t done = 0;
    for (; done + LANES <= block->count; done += LANES)
        doubtful |= measure_vector(block, weights, length, done, LANES);
    for (; done < block->count; done++)
        doubtful |= measure_vector(block, weights, length, done, 1);
    return doubtful;
}

uint64_t CLIFFORD_KERNEL(spin_measure_small)(const clifford_block *block) {
    const unsigned n = block->setting->algebra->n;
    return n == 2   ? measure_all(block, 2)
           : n == 3 ? measure_all(block, 4)
           : n == 4 ? measure_all(block, 8)
                    : measure_all(block, 16);
}
