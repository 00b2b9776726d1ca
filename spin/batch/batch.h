/* Batches of matrices and dense rotors.
 *
 * A kernel handles the ordinary items. It hands each doubtful one to the sparse engine, so every
 * refusal, and every verdict near the tolerance, comes from one place. */
#ifndef SPINLIFT_SPIN_BATCH_BATCH_H
#define SPINLIFT_SPIN_BATCH_BATCH_H

#include "clifford/algebra.h"
#include "spin/spin.h"

#define SPIN_BATCH_AXES 28U

/* One thread's run of items. */
typedef struct spin_batch {
    const clifford_algebra *algebra;
    size_t count;
    const double *in;
    double *out;
    clifford_status *each;
    spin_options options;
    clifford_status first_failure;
} spin_batch;

/* Redo with the sparse engine the item first + l, for each bit l of items. */
__attribute__((cold)) void spin_batch_lift_again(spin_batch *batch, size_t first, unsigned items);
__attribute__((cold)) void spin_batch_cover_again(spin_batch *batch, size_t first, unsigned items);

/* Gives those lifted items the sign that makes their first non-zero coefficient positive. */
void spin_batch_fix_signs(const spin_batch *batch, size_t first, unsigned items);

typedef void spin_batch_kernel(spin_batch *batch);

/* The small kernels go from 2 axes up to this many. */
#define SPIN_SMALL_AXES 5U
#define SPIN_SMALL_BLADES (1U << (SPIN_SMALL_AXES - 1))

CLIFFORD_DECLARE_KERNEL(spin_batch_kernel, spin_cover_small);

/* These allow no null axes. The first two pass to the last a metric that they have no copy for. */
CLIFFORD_DECLARE_KERNEL(spin_batch_kernel, spin_lift_small);
CLIFFORD_DECLARE_KERNEL(spin_batch_kernel, spin_lift_medium);
CLIFFORD_DECLARE_KERNEL(spin_batch_kernel, spin_lift_general);

#endif
