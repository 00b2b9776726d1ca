/* The stages that the kernels of this folder are put together from: load, store, multiply, exp and
 * the check for a unit. log.h has the logarithm. A vector here is a SIMD vector, with one item in
 * each lane.
 *
 * A stage works through all the vectors of a block before the next stage starts. Its steps are then
 * short and independent, so the processor overlaps several and does not wait for a square root or a
 * long polynomial. It also means that interpolation reuses the code of log and exp.
 *
 * A stage's array holds the vectors of the first LANES items, then those of the next, and so on. A
 * stage that computes returns a mask of sound items, which kernels.h defines.
 *
 * A stage reads and writes doubles, but computes in the reals of real.h. precise/ compiles it a
 * second time, in pairs of doubles, for the items that the first tier doubts. */
#ifndef SPINLIFT_SPIN_ROTORS_CLOSED_FORM_STAGES_H
#define SPINLIFT_SPIN_ROTORS_CLOSED_FORM_STAGES_H

#include "spin/rotors/closed_form/even.h"
#include "spin/rotors/general/cayley/cayley_form.h"

/* The name of a stage or a kernel, in this file's precision and back end. */
#if REAL_IS_PAIR
#define IN_PRECISION(name) CLIFFORD_KERNEL(spin_precise_##name)
#else
#define IN_PRECISION(name) CLIFFORD_KERNEL(spin_##name)
#endif

/* The lengths of a stage's array, in vectors, if each item is a number, a bivector or a rotor. */
enum {
    BLOCK_VECTORS = SPIN_BLOCK_ITEMS / LANES,
    BLOCK_BIVECTORS = BLOCK_VECTORS * SPIN_SMALL_AXES * (SPIN_SMALL_AXES - 1) / 2,
    BLOCK_ROTORS = BLOCK_VECTORS * SPIN_SMALL_BLADES
};

KERNEL_INLINE size_t vectors_in(const clifford_block *block) {
    return (block->count + LANES - 1) / LANES;
}

KERNEL_INLINE size_t rotor_length(const clifford_block *block) {
    return (size_t)1 << (spin_metric_of(block)->n - 1);
}

KERNEL_INLINE size_t bivector_length(const clifford_block *block) {
    return spin_bivector_length(spin_metric_of(block)->n);
}

/* These copy count items, each of length doubles, from memory to a stage's array and back. In a
 * load, spare lanes repeat the last item. */
#define load_stage CLIFFORD_KERNEL(spin_load_stage)
#define store_stage CLIFFORD_KERNEL(spin_store_stage)
void load_stage(lanes *to, const double *from, size_t length, size_t count);
void store_stage(double *to, const lanes *from, size_t length, size_t count);

/* A filter or a controller makes a call for each motor. The arrays and the calls between stages
 * would then take longer than the arithmetic, so exp, log and multiply do all of it in one
 * function. This calls that function in its copy for the block's metric. */
#define WITH_ONE_MOTOR(block, function)                                                            \
    (is_metric(spin_metric_of(block), 4, 0, 8)                                                     \
         ? function((metric){4, 0, 8, NULL}, block)                                                \
         : function((metric){4, 0, 0, spin_metric_of(block)->squares}, block))

enum { MOTOR_TERMS = 8, MOTOR_PLANES = 6 };

KERNEL_INLINE bool is_one_motor(const clifford_block *block) {
    return block->count == 1 && spin_metric_of(block)->n == 4 && spin_metric_of(block)->null &&
           !block->defects;
}

KERNEL_INLINE void load_one(lanes *to, const double *from, size_t length) {
    EACH_BELOW(k, length)
        to[k] = lanes_all(from[k]);
}

KERNEL_INLINE void store_one(double *to, const lanes *from, size_t length) {
    EACH_BELOW(k, length)
        to[k] = from[k][0];
}

/* out = a b, where out may be a or b. A product is sound if it is finite. */
#define multiply_stage IN_PRECISION(multiply_stage)
uint32_t multiply_stage(const clifford_block *block, lanes *out, const lanes *a, const lanes *b);

/* out = ~a b, for rotors that unit_stage has passed. out may be a or b. */
#define quotient_stage IN_PRECISION(quotient_stage)
void quotient_stage(const clifford_block *block, lanes *out, const lanes *a, const lanes *b);

/* Loads the block's first two inputs a and b, checks that they are units, and finds the steps ~a b.
 * If the block wants defects, it writes the larger of each two. */
#define step_stage IN_PRECISION(step_stage)
uint32_t step_stage(const clifford_block *block, lanes *a, lanes *steps);

#define exp_stage IN_PRECISION(exp_stage)
uint32_t exp_stage(const clifford_block *block, lanes *rotors, const lanes *bivectors);

/* Checks that rotors are units of at most the given size, and normalises those that have drifted a
 * little. If the block wants defects, it writes them. A boost that is not mild and has drifted is
 * sound only with keeps_boosts. It is left as it is, since normalising would magnify its drift by
 * its size. */
#define unit_stage CLIFFORD_KERNEL(spin_unit_stage)
uint32_t unit_stage(const clifford_block *block, lanes *rotors, lanes *defects, double largest_size,
                    bool keeps_boosts);

/* The largest size of a rotor whose norm of 1 a kernel takes on trust: a rapidity of 16.6, or a
 * conformal translation by 4000. Rounding then still leaves seven digits of the norm to check. */
#define LARGEST_UNIT_SIZE 0x1p23

/* The same for log and normalize in pairs, which so reach two boosts of rapidity 10 at once. */
#define LARGEST_PAIRED_SIZE 0x1p28

#endif
