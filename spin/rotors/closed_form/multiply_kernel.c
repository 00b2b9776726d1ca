/* Multiplies the pairs of even multivectors in a block, term by term, in up to five axes. */
#define CONSTANT_SIZES 1
#include "clifford/simd/lanes_io.h"
#include "spin/rotors/closed_form/stages.h"

/* Takes a full block in the metric +++ straight from memory to registers and back. The product is
 * so short that going through the arrays of stages.h would double its time. */
static uint32_t multiply_quaternions(const double *a, const double *b, double *out) {
    uint32_t sound = 0;
    for (size_t item = 0; item < SPIN_BLOCK_ITEMS; item += LANES) {
        lanes left[4], right[4];
        load_items(left, a + 4 * item, 4, LANES);
        load_items(right, b + 4 * item, 4, LANES);
        sound |= multiply_vector((metric){3, 0, 0, NULL}, left, left, right) << item;
        store_items(out + 4 * item, 4, left, 4, LANES);
    }
    return sound;
}

KERNEL_INLINE unsigned multiply_motor(metric m, const clifford_block *block) {
    lanes a[MOTOR_TERMS], b[MOTOR_TERMS];
    load_one(a, block->in[0], MOTOR_TERMS);
    load_one(b, block->in[1], MOTOR_TERMS);
    const unsigned sound = multiply_vector(m, a, a, b);
    store_one(block->out[0], a, MOTOR_TERMS);
    return sound;
}

uint64_t CLIFFORD_KERNEL(spin_multiply_block)(const clifford_block *block) {
    if (is_one_motor(block))
        return ~WITH_ONE_MOTOR(block, multiply_motor);
    if (block->count == SPIN_BLOCK_ITEMS && is_metric(spin_metric_of(block), 3, 0, 0))
        return ~multiply_quaternions(block->in[0], block->in[1], block->out[0]);
    const size_t length = rotor_length(block);
    lanes a[BLOCK_ROTORS], b[BLOCK_ROTORS];
    load_stage(a, block->in[0], length, block->count);
    load_stage(b, block->in[1], length, block->count);
    const uint32_t sound = multiply_stage(block, a, a, b);
    store_stage(block->out[0], a, length, block->count);
    return ~sound;
}
