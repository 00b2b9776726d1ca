/* Chooses the signs of the rotors in a block, as units.c describes. */
#include "clifford/simd/lanes.h"
#include "spin/cover/formulas.h"
#include "spin/group/kernels.h"

/* The variant is the input that gets a sign. If that is the first, it is compared with 1. */
KERNEL_INLINE uint64_t choose_signs(const clifford_block *block, size_t length, bool by_pairs) {
    const clifford_algebra *algebra = block->setting->algebra;
    const double *restrict other = block->in[0], *restrict x = block->in[by_pairs];
    double *restrict out = block->out[0], weights[SPIN_SMALL_BLADES];
    for (size_t k = 0; by_pairs && k < length && k < SPIN_SMALL_BLADES; k++)
        weights[k] = spin_blade_weight(algebra, clifford_even_blade(k));
    bool finite = true;
    for (size_t left = block->count; left--; other += length, x += length, out += length) {
        double scalar = by_pairs ? 0 : x[0];
        UNROLL
        for (size_t k = 0; by_pairs && k < length; k++)
            scalar += other[k] * x[k] *
                      (k < SPIN_SMALL_BLADES ? weights[k]
                                             : spin_blade_weight(algebra, clifford_even_blade(k)));
        /* Adding zero changes -0 to 0, in the scalar part and in the result. */
        const double sign = copysign(1, scalar + 0.0);
#pragma omp simd
        for (size_t k = 0; k < length; k++)
            out[k] = sign * x[k] + 0.0;
        finite &= !isnan(scalar);
    }
    return finite ? 0 : CLIFFORD_DOUBT_ALL;
}

uint64_t CLIFFORD_KERNEL(spin_choose_sign_block)(const clifford_block *block) {
    const size_t length = spin_rotor_length(block->setting->algebra);
    if (length == 4)
        return block->variant ? choose_signs(block, 4, true) : choose_signs(block, 4, false);
    if (length == 8)
        return block->variant ? choose_signs(block, 8, true) : choose_signs(block, 8, false);
    return choose_signs(block, length, block->variant);
}
