/* What the kernels of small_form.h share. They hold one item in each lane. */
#ifndef SPINLIFT_BASES_SMALL_FORM_LANES_H
#define SPINLIFT_BASES_SMALL_FORM_LANES_H

#define CONSTANT_SIZES 0
#include "bases/operations.h"
#include "clifford/simd/lanes_io.h"

/* Starting each sum from +0 keeps -0 out of the results. */
KERNEL_INLINE void apply_map(const bases_linear_map *map, lanes *restrict out,
                             const lanes *restrict in) {
    if (map->sums != map->outputs)
        memset(out, 0, map->outputs * sizeof *out);
    const struct bases_map_term *term = map->terms;
    for (size_t first = 0; first < map->sums; first += BASES_SUMS) {
        lanes sums[BASES_SUMS] = {{0}};
        for (size_t left = map->term_counts[first / BASES_SUMS]; left > 0; left--, term++) {
            const lanes input = in[term->input];
            UNROLL
            for (size_t k = 0; k < BASES_SUMS; k++)
                sums[k] = lanes_fma(lanes_all(term->weights[k]), input, sums[k]);
        }
        UNROLL
        for (size_t k = 0; k < BASES_SUMS; k++)
            out[map->places[first + k]] = sums[k];
    }
}

/* Replaces the spin matrices in a set of lanes, for the vector of a block's matrices that starts at
 * first. Returns the doubts that remain. */
uint64_t CLIFFORD_KERNEL(bases_lift_by_factors)(const clifford_block *block, size_t first,
                                                unsigned set, lanes *spin);

/* The options for the batches of rotors. Without SPIN_PIN they refuse all that is outside the spin
 * group, and so leave it to the general method, which knows what the form can hold. */
static inline spin_options rotor_options(const clifford_block *block, double *defects) {
    return (spin_options){sizeof(spin_options), block->setting->tolerance, defects, 0};
}

#endif
