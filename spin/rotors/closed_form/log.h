/* The stages of the logarithm, and what log_kernel.c shares with the logarithm in pairs. */
#ifndef SPINLIFT_SPIN_ROTORS_CLOSED_FORM_LOG_H
#define SPINLIFT_SPIN_ROTORS_CLOSED_FORM_LOG_H

#include "spin/rotors/closed_form/stages.h"
#include "spin/rotors/closed_form/study.h"

/* The squares of a logarithm's terms may add up to this many times those of its rotor. Near -1 a
 * translation grows without limit, and past this its rounding spoils half the digits. */
#define LONGEST_LOGARITHM 0x1p50

/* A smaller squared sine is raised to this, which keeps 0 / 0 away and changes no digit of F. */
static const double least_squared_sine = 0x1p-600;

/* Whether the metric has at most three non-null axes, all of one sign, and at most one null axis.
 */
KERNEL_INLINE bool has_one_angle(const clifford_small_metric *small) {
    const unsigned n = small->n, negative = small->negative, null = small->null;
    const unsigned non_null = ((1U << n) - 1) & ~null;
    return !(null & (null - 1)) && n - (null != 0) <= 3 && (!negative || negative == non_null);
}

/* What log_stage does for such a metric, in either precision. */
#define one_angle_stage CLIFFORD_KERNEL(spin_one_angle_stage)
uint32_t one_angle_stage(const clifford_block *block, lanes *bivectors, const lanes *rotors,
                         bool has_accurate_terms);

/* The whole logarithm of one motor. It returns false unless that is a unit within rounding, and
 * sound. */
#define log_one_motor CLIFFORD_KERNEL(spin_log_one_motor)
bool log_one_motor(const clifford_block *block);

/* What log_stage does for any other metric. */
#define halving_stage IN_PRECISION(halving_stage)
uint32_t halving_stage(const clifford_block *block, lanes *bivectors, const lanes *rotors);

/* This takes rotors that unit_stage has passed, or products of them. Those near -1 are sound only
 * if each term has its own relative accuracy, as in an input or a product in pairs. */
KERNEL_INLINE uint32_t log_stage(const clifford_block *block, lanes *bivectors, const lanes *rotors,
                                 bool has_accurate_terms) {
    return has_one_angle(spin_metric_of(block))
               ? one_angle_stage(block, bivectors, rotors, has_accurate_terms)
               : halving_stage(block, bivectors, rotors);
}

/* The stage in pairs, which also doubts a logarithm that its rounding to doubles spoils. */
#define rounded_log_stage CLIFFORD_KERNEL(spin_rounded_log_stage)
uint32_t rounded_log_stage(const clifford_block *block, lanes *bivectors, const lanes *rotors);

/* Finds F(scalar + W) = *x + *y W in doubles, and returns the lanes in which that is accurate.
 * square is W^2, and squares is the sum of the magnitudes that it was added up from. */
#define find_ratio CLIFFORD_KERNEL(spin_find_log_ratio)
unsigned find_ratio(lanes *x, lanes *y, lanes scalar, lanes square, lanes squares);

/* Writes (scalar + W) P as a dense bivector, for the four-vector W and the bivector part P of R. */
KERNEL_INLINE void scale_bivector(metric m, lanes *out, real scalar, const real *w,
                                  const real *rotor) {
    EACH_OF(k, m, BIVECTOR)
        out[spin_plane_index(blade_at(k))] =
            real_rounded(real_fma(scalar, rotor[k], dual_term(m, k, w, rotor)));
}

/* Writes F P, where F is a Study number in the rotor's own four-vector. */
KERNEL_INLINE void apply_ratio(metric m, lanes *out, study ratio, const real *rotor) {
    real w[SPIN_SMALL_BLADES];
    EACH_OF(k, m, FOUR_VECTOR)
        w[k] = real_product(ratio.y, rotor[k]);
    scale_bivector(m, out, ratio.x, w, rotor);
}

/* The kernel of the logarithm, in the precision of the including file. */
KERNEL_INLINE uint64_t log_block(const clifford_block *block) {
    lanes rotors[BLOCK_ROTORS], bivectors[BLOCK_BIVECTORS], defects[BLOCK_VECTORS];
    load_stage(rotors, block->in[0], rotor_length(block), block->count);
    const double largest_size = REAL_IS_PAIR ? LARGEST_PAIRED_SIZE : LARGEST_UNIT_SIZE;
    uint32_t sound = unit_stage(block, rotors, defects, largest_size, true);
    sound &= REAL_IS_PAIR ? rounded_log_stage(block, bivectors, rotors)
                          : log_stage(block, bivectors, rotors, true);
    store_stage(block->out[0], bivectors, bivector_length(block), block->count);
    if (block->defects)
        store_stage(block->defects, defects, 1, block->count);
    return ~sound;
}

#endif
