/* The logarithm of the step ~a b between two unit rotors in up to five axes. The drift of two large
 * boosts is magnified in their step, so only a and b themselves are checked. */
#include "spin/group/kernels.h"
#include "spin/group/records.h"
#include "spin/rotors/closed_form/log.h"

/* Gives each step the sign with which its scalar part is not negative. */
static void shorten_stage(const clifford_block *block, lanes *steps) {
    const size_t length = rotor_length(block);
    for (lanes *step = steps; step < steps + vectors_in(block) * length; step += length) {
        const lanes sign = lanes_if_greater(lanes_all(0), step[0], lanes_all(-1), lanes_all(1));
        for (size_t k = 0; k < length; k++)
            step[k] = sign * step[k] + 0.0; /* never -0 */
    }
}

uint64_t IN_PRECISION(minus_block)(const clifford_block *block) {
    lanes room[BLOCK_ROTORS], steps[BLOCK_ROTORS];
    uint32_t sound = step_stage(block, room, steps);
    if (block->setting->flags & SPIN_SHORT_WAY)
        shorten_stage(block, steps);
    sound &=
        REAL_IS_PAIR ? rounded_log_stage(block, room, steps) : log_stage(block, room, steps, false);
    store_stage(block->out[0], room, bivector_length(block), block->count);
    return ~sound;
}
