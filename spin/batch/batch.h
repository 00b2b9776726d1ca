/* The kernels that lift and cover batches of matrices and dense rotors.
 *
 * They give the same results as the sparse methods, within rounding, by shortcuts that suit
 * vector instructions; fused_reduce.h describes those of a lift. A kernel keeps only the items that
 * are clearly valid. It hands each doubtful one to the sparse methods of spin/lift/ and spin/cover/
 * (see fallback.h), so every refusal, and every verdict near the tolerance, comes from one
 * place. */
#ifndef SPINLIFT_SPIN_BATCH_BATCH_H
#define SPINLIFT_SPIN_BATCH_BATCH_H

#include "spin/batch/driver.h"

/* The small kernels are fully unrolled, for 2 axes up to this many. A rotor of five axes has 16
 * coefficients; with more, the work no longer fits the vector registers. */
#define SPIN_SMALL_AXES 5U
#define SPIN_SMALL_BLADES (1U << (SPIN_SMALL_AXES - 1))

CLIFFORD_DECLARE_KERNEL(spin_batch_kernel, spin_cover_small);

/* The lifts allow no null axes. The small and medium kernels have an unrolled copy for each common
 * metric, and pass any other metric to the general kernel. */
CLIFFORD_DECLARE_KERNEL(spin_batch_kernel, spin_lift_small);
CLIFFORD_DECLARE_KERNEL(spin_batch_kernel, spin_lift_medium);
CLIFFORD_DECLARE_KERNEL(spin_batch_kernel, spin_lift_looped);

static inline size_t spin_bivector_length(size_t n) {
    return n * (n - 1) / 2;
}

#endif
