/* Lifts and covers of whole batches: chooses a kernel for the metric. batch.h says how the kernels
 * relate to spin/lift/. */
#include "spin/batch/batch.h"

#include "spin/batch/fallback.h"
#include "spin/checks.h"
#include "spin/cover/cover.h"

#include <stdlib.h>

static void lift_sparse(spin_batch *batch) {
    for (size_t item = 0; item < batch->count; item++)
        spin_batch_lift_again(batch, item, 1);
}

static void cover_sparse(spin_batch *batch) {
    for (size_t item = 0; item < batch->count; item++)
        spin_batch_cover_again(batch, item, 1);
}

static void cover_large(spin_batch *batch) {
    const clifford_algebra *algebra = batch->algebra;
    const size_t length = spin_rotor_length(algebra), entries = spin_matrix_length(algebra);
    double *scratch = malloc(length * sizeof *scratch + CLIFFORD_CACHE_LINE), defect;
    for (size_t item = 0; item < batch->count; item++) {
        if (!scratch)
            spin_batch_refuse(batch, item, entries, CLIFFORD_NO_MEMORY);
        else if (!spin_cover_dense(algebra, batch->out + item * entries, batch->in + item * length,
                                   clifford_aligned(scratch), &batch->options, &defect))
            spin_batch_cover_again(batch, item, 1);
        else if (batch->options.defects)
            batch->options.defects[item] = defect;
    }
    free(scratch);
}

static inline spin_batch_kernel *pick_kernel(const clifford_algebra *algebra, bool lift) {
    if (algebra->n <= SPIN_SMALL_AXES && algebra->n > 1) {
        if (!lift)
            return CLIFFORD_PICK_KERNEL(algebra, spin_cover_small);
        return algebra->r ? lift_sparse : CLIFFORD_PICK_KERNEL(algebra, spin_lift_small);
    }
    if (algebra->r || algebra->n == 1)
        return lift ? lift_sparse : cover_sparse;
    return lift ? CLIFFORD_PICK_KERNEL(algebra, spin_lift_medium) : cover_large;
}

/* This is inlined so that a call for one matrix costs little more than its kernel. */
static inline __attribute__((always_inline)) clifford_status
run(const clifford_algebra *algebra, size_t count, const double *in, double *out,
    clifford_status *each, const spin_options *options, bool lift) {
    spin_batch batch = {.algebra = algebra, .count = count, .in = in};
    batch.out = out;
    batch.each = each;
    const clifford_status status = spin_batch_begin_dense(&batch, options);
    if (status)
        return status;
    const size_t matrix = spin_matrix_length(algebra), rotor = spin_rotor_length(algebra);
    const spin_batch_sizes sizes = {.in = lift ? matrix : rotor, .out = lift ? rotor : matrix};
    return spin_batch_run(&batch, pick_kernel(algebra, lift), sizes);
}

clifford_status spin_lift_batch(const clifford_algebra *algebra, size_t count,
                                const double *matrices, double *rotors, clifford_status *each,
                                const spin_options *options) {
    return run(algebra, count, matrices, rotors, each, options, true);
}

clifford_status spin_cover_batch(const clifford_algebra *algebra, size_t count,
                                 const double *rotors, double *matrices, clifford_status *each,
                                 const spin_options *options) {
    return run(algebra, count, rotors, matrices, each, options, false);
}
