/* The rotor a exp(t log(~a b)) between two unit rotors in up to five axes, from the stages of the
 * other kernels. */
#include "spin/rotors/closed_form/log.h"

/* The largest size (see non_null_squares) that a or b may have. In doubles a rapidity of 4.8
 * reaches it, since boosts that undo each other enlarge the rounding of a product by up to the
 * size. */
static const double largest_size = REAL_IS_PAIR ? LARGEST_UNIT_SIZE : 64;

/* The largest |t|. It multiplies the rounding of ~a b, so a longer extrapolation goes to the
 * general method, which forms that product in long double. */
static const double longest_reach = 16;

/* A term of ~a b below this share of its scalar is only the rounding of a and b. */
static const double noise = 8 * DBL_EPSILON;

/* Multiplies each bivector by its t. *ends gets the items whose t is 0 or 1. */
KERNEL_INLINE uint32_t scale_all(metric m, const clifford_block *block, lanes *bivectors,
                                 uint32_t *ends) {
    const size_t length = spin_bivector_length(m.n);
    lanes t[BLOCK_VECTORS];
    load_stage(t, block->in[2], 1, block->count);
    uint32_t sound = 0, between = 0;
    for (size_t v = 0, count = vectors_in(block); v < count; v++) {
        EACH_BELOW(k, length)
            bivectors[v * length + k] *= t[v];
        sound |= lanes_greater_bits(lanes_all(longest_reach), lanes_abs(t[v])) << v * LANES;
        between |= lanes_greater_bits(lanes_abs(t[v] * (1 - t[v])), lanes_all(0)) << v * LANES;
    }
    *ends = ~between & sound & spin_block_bits(block);
    return sound;
}

/* Boosts that have kept their drift pass it on to the step ~a b, so that is normalised if it is
 * mild. And the step from a to -a must be -1 itself, or rounding would pick the plane of its turn.
 */
static void clean_steps(const clifford_block *block, lanes *steps) {
    const size_t length = rotor_length(block);
    const clifford_block unmeasured = {block->setting, .count = block->count};
    unit_stage(&unmeasured, steps, NULL, largest_size, true);
    for (lanes *step = steps; step < steps + vectors_in(block) * length; step += length)
        for (size_t k = 1; k < length; k++)
            step[k] = lanes_if_greater(-noise * step[0], lanes_abs(step[k]), lanes_all(0), step[k]);
}

uint32_t step_stage(const clifford_block *block, lanes *a, lanes *steps) {
    lanes a_defects[BLOCK_VECTORS], b_defects[BLOCK_VECTORS];
    load_stage(a, block->in[0], rotor_length(block), block->count);
    load_stage(steps, block->in[1], rotor_length(block), block->count);
    const uint32_t units = unit_stage(block, a, a_defects, largest_size, REAL_IS_PAIR) &
                           unit_stage(block, steps, b_defects, largest_size, REAL_IS_PAIR);
    quotient_stage(block, steps, a, steps);
    if (REAL_IS_PAIR)
        clean_steps(block, steps);
    if (block->defects) {
        for (size_t v = 0; v < vectors_in(block); v++)
            a_defects[v] = lanes_max(a_defects[v], b_defects[v]);
        store_stage(block->defects, a_defects, 1, block->count);
    }
    return units;
}

uint64_t IN_PRECISION(interpolate_block)(const clifford_block *block) {
    const size_t length = rotor_length(block);
    lanes a[BLOCK_ROTORS], b[BLOCK_ROTORS], step[BLOCK_BIVECTORS];
    const uint32_t units = step_stage(block, a, b);
    uint32_t sound = log_stage(block, step, b, REAL_IS_PAIR), ends;
    sound &= WITH_METRIC(spin_metric_of(block), scale_all, block, step, &ends);
    sound &= exp_stage(block, b, step);
    sound &= multiply_stage(block, a, a, b);
    store_stage(block->out[0], a, length, block->count);

    /* At the two ends the result is the input itself, to the last bit. */
    for (uint32_t left = ends; left; left &= left - 1) {
        const size_t item = (size_t)__builtin_ctz(left);
        const double *end = block->in[2][item] == 0 ? block->in[0] : block->in[1];
        memcpy(block->out[0] + item * length, end + item * length, length * sizeof *end);
    }
    return ~(units & (sound | ends));
}
