/* Checks that the rotors of a block are units, and chooses their signs. */
#include "spin/group/kernels.h"
#include "spin/rotors/closed_form/stages.h"

uint64_t CLIFFORD_KERNEL(spin_as_unit_block)(const clifford_block *block) {
    lanes rotors[BLOCK_ROTORS], defects[BLOCK_VECTORS];
    load_stage(rotors, block->in[0], rotor_length(block), block->count);
    const uint64_t sound = unit_stage(block, rotors, defects, LARGEST_UNIT_SIZE);
    store_stage(block->out[0], rotors, rotor_length(block), block->count);
    if (block->defects)
        store_stage(block->defects, defects, 1, block->count);
    return ~sound;
}

/* The variant is the input that gets a sign. If that is the first, it is compared with 1. */
uint64_t CLIFFORD_KERNEL(spin_choose_sign_block)(const clifford_block *block) {
    const size_t length = rotor_length(block);
    const double *weights = spin_metric_of(block)->squares;
    lanes others[BLOCK_ROTORS], rotors[BLOCK_ROTORS];
    load_stage(rotors, block->in[block->variant], length, block->count);
    if (block->variant)
        load_stage(others, block->in[0], length, block->count);
    uint64_t sound = 0;
    for (size_t v = 0; v < vectors_in(block); v++) {
        lanes *x = rotors + v * length, scalar = lanes_all(0);
        for (unsigned k = 0; k < length; k++) {
            const lanes other = block->variant ? others[v * length + k] : lanes_all(k == 0);
            scalar = lanes_fma(weights[blade_at(k)] * other, x[k], scalar);
        }
        for (size_t k = 0; k < length; k++)
            x[k] = lanes_if_greater(lanes_all(0), scalar, 0 - x[k], x[k]);
        sound |= (uint64_t)lanes_finite_bits(&scalar, 1) << v * LANES;
    }
    store_stage(block->out[0], rotors, length, block->count);
    return ~sound;
}
