/* What every batch function does around its kernel: it checks the arguments, shares a large batch
 * among threads, and records the items that are refused.
 *
 * An entry point fills in a spin_batch, calls spin_batch_begin, and then spin_batch_run. */
#ifndef SPINLIFT_SPIN_BATCH_DRIVER_H
#define SPINLIFT_SPIN_BATCH_DRIVER_H

#include "clifford/algebra.h"
#include "spin/checks.h"

/* A batch, or the part of one that a single thread works on. */
typedef struct spin_batch {
    const clifford_algebra *algebra;
    size_t count;
    const double *in;
    const double *second, *third; /* further inputs, for the functions that have them */
    double *out;
    clifford_status *each; /* a status for each item, or NULL */
    const void *context;   /* whatever else the kernel needs */
    spin_options options;
    clifford_status first_failure;
    bool shared; /* other threads have the rest of the batch, so the kernel should make none */
} spin_batch;

/* The doubles that one item has in each array, and 0 for an input that is not used. */
typedef struct spin_batch_sizes {
    size_t in, second, third, out;
    /* About how many times longer the kernel takes, for each of those doubles, than a small lift
     * does; 0 counts as 1. A slower kernel is worth a thread for a smaller batch. */
    size_t slowness;
} spin_batch_sizes;

/* An item's result must not depend on its place in the batch. Then the number of threads does not
 * change it either. */
typedef void spin_batch_kernel(spin_batch *batch);

static inline size_t spin_matrix_length(const clifford_algebra *algebra) {
    return (size_t)algebra->n * algebra->n;
}

static inline size_t spin_rotor_length(const clifford_algebra *algebra) {
    return (size_t)(algebra->all >> 1) + 1;
}

/* Fills the item's result, of length doubles, with NaN, and records the status. */
void spin_batch_refuse(spin_batch *batch, size_t item, size_t length, clifford_status status);

/* When the whole call fails, no result is written. This still sets every item's status, so that
 * none can be mistaken for a success, and returns that status. */
static inline clifford_status spin_batch_refuse_all(size_t count, clifford_status *each,
                                                    clifford_status status) {
    for (size_t item = 0; each && item < count; item++)
        each[item] = status;
    return status;
}

/* The options for a call that handles one item of the batch. */
spin_options spin_batch_item_options(const spin_batch *batch, size_t item);

/* Checks the algebra, the first input and the result, and reads the options. */
static inline clifford_status spin_batch_begin(spin_batch *batch, const spin_options *options) {
    if (!batch->algebra || ((!batch->in || !batch->out) && batch->count) ||
        spin_options_read(&batch->options, options))
        return spin_batch_refuse_all(batch->count, batch->each, CLIFFORD_BAD_ARGUMENT);
    return CLIFFORD_OK;
}

/* The same for a batch that reads or writes dense rotors, which limits the axes. */
static inline clifford_status spin_batch_begin_dense(spin_batch *batch,
                                                     const spin_options *options) {
    const clifford_status status = spin_batch_begin(batch, options);
    return status || batch->algebra->n <= SPIN_BATCH_AXES
               ? status
               : spin_batch_refuse_all(batch->count, batch->each, CLIFFORD_TOO_MANY_TERMS);
}

clifford_status spin_batch_run_many(spin_batch *batch, spin_batch_kernel *kernel,
                                    spin_batch_sizes sizes);

/* Runs the kernel on every item, and returns the status of the first that failed. This is inlined
 * so that a call for one item costs little more than its kernel. */
static inline clifford_status spin_batch_run(spin_batch *batch, spin_batch_kernel *kernel,
                                             spin_batch_sizes sizes) {
    if (batch->count != 1)
        return spin_batch_run_many(batch, kernel, sizes);
    if (batch->each)
        *batch->each = CLIFFORD_OK;
    kernel(batch);
    return batch->first_failure;
}

#endif
