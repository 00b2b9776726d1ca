/* The stages that the kernels of this folder are put together from: load, store, multiply, exp, log
 * and the check for a unit. A vector here is a SIMD vector, with one item in each lane.
 *
 * A stage works through all the vectors of a block before the next stage starts. Its steps are then
 * short and independent, so the processor overlaps several and does not wait for a square root or a
 * long polynomial. It also means that interpolation reuses the code of log and exp.
 *
 * A stage's array holds the vectors of the first LANES items, then those of the next, and so on. A
 * stage that computes returns a mask of sound items, which kernels.h defines. */
#ifndef SPINLIFT_SPIN_ROTORS_CLOSED_FORM_STAGES_H
#define SPINLIFT_SPIN_ROTORS_CLOSED_FORM_STAGES_H

#include "spin/rotors/closed_form/even.h"

/* The lengths of a stage's array, in vectors, if each item is one number and if each is a rotor. */
enum { BLOCK_VECTORS = SPIN_BLOCK_ITEMS / LANES, BLOCK_ROTORS = BLOCK_VECTORS * SPIN_SMALL_BLADES };

KERNEL_INLINE size_t vectors_in(const clifford_block *block) {
    return (block->count + LANES - 1) / LANES;
}

KERNEL_INLINE size_t rotor_length(const clifford_block *block) {
    return (size_t)1 << (spin_metric_of(block)->n - 1);
}

/* These copy count items, each of length doubles, from memory to a stage's array and back. In a
 * load, spare lanes repeat the last item. */
#define load_stage CLIFFORD_KERNEL(spin_load_stage)
#define store_stage CLIFFORD_KERNEL(spin_store_stage)
void load_stage(lanes *to, const double *from, size_t length, size_t count);
void store_stage(double *to, const lanes *from, size_t length, size_t count);

/* out = a b, where out may be a or b. A product is sound if it is finite. */
#define multiply_stage CLIFFORD_KERNEL(spin_multiply_stage)
uint32_t multiply_stage(const clifford_block *block, lanes *out, const lanes *a, const lanes *b);

/* out = ~a b, for rotors that unit_stage has passed. out may be a or b. */
#define quotient_stage CLIFFORD_KERNEL(spin_quotient_stage)
void quotient_stage(const clifford_block *block, lanes *out, const lanes *a, const lanes *b);

#define exp_stage CLIFFORD_KERNEL(spin_exp_stage)
uint32_t exp_stage(const clifford_block *block, lanes *rotors, const lanes *bivectors);

/* This takes rotors that unit_stage has passed, or products of them. */
#define log_stage CLIFFORD_KERNEL(spin_log_stage)
uint32_t log_stage(const clifford_block *block, lanes *bivectors, const lanes *rotors);

/* Checks that rotors are units of at most the given size, and normalises those that have drifted a
 * little. If the block wants defects, it writes them. */
#define unit_stage CLIFFORD_KERNEL(spin_unit_stage)
uint32_t unit_stage(const clifford_block *block, lanes *rotors, lanes *defects,
                    double largest_size);

/* The largest size of a rotor whose norm of 1 a kernel takes on trust: a rapidity of 14.5. Rounding
 * then still leaves eight digits of the norm to check. A larger boost goes to the general method.
 */
#define LARGEST_UNIT_SIZE 0x1p20

/* Up to this size, dividing by a rotor's norm costs at most two bits. The general methods draw the
 * line at the same place, and past it they do not normalise a rotor that has drifted. */
#define MILD_SIZE 4.0

#endif
