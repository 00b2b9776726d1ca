/* Lifts and covers of whole batches: checks the arguments, chooses a kernel for the metric, and
 * shares a large batch among threads. batch.h says how the kernels relate to spin/lift/. */
#include "spin/batch/batch.h"

#include "spin/batch/fallback.h"
#include "spin/checks.h"
#include "spin/cover/cover.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The doubles that a batch reads and writes are compared with this. So many take some 50
 * microseconds; a smaller batch is not worth waking a thread for, and runs on the caller's. */
enum { THREADED_DOUBLES = 1 << 18 };

/* A threaded batch is cut into at most this many parts. Most thread counts divide it, so the
 * threads get equal work. */
enum { SHARES = 192 };

/* The lanes of the widest back end. A part has a multiple of this many items, so that only the last
 * part can end in a vector that is not full. */
enum { WIDEST_VECTOR = 8 };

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

/* Runs the kernel on parts of share items each, and returns the status of the first item that
 * failed. An item's result never depends on its place in the batch, so the number of threads does
 * not change it. */
static clifford_status run_threads(const spin_batch *whole, spin_batch_kernel *kernel,
                                   size_t in_length, size_t out_length, size_t share) {
    /* A failure is packed with its part's position in the high bits and its status in the low byte.
     * The minimum over the threads is then the first failure. */
    uint64_t failure = UINT64_MAX;
#pragma omp parallel for schedule(static) reduction(min : failure)
    for (size_t first = 0; first < whole->count; first += share) {
        spin_batch part = *whole;
        part.count = whole->count - first < share ? whole->count - first : share;
        part.in += first * in_length;
        part.out += first * out_length;
        part.each = whole->each ? whole->each + first : NULL;
        part.options.defects = whole->options.defects ? whole->options.defects + first : NULL;
        kernel(&part);
        if (part.first_failure && failure == UINT64_MAX)
            failure = (uint64_t)first << CHAR_BIT | part.first_failure;
    }
    return failure == UINT64_MAX ? CLIFFORD_OK : (clifford_status)(failure & UCHAR_MAX);
}

static clifford_status run_many(spin_batch *batch, spin_batch_kernel *kernel, bool lift) {
    const size_t matrix = spin_matrix_length(batch->algebra),
                 rotor = spin_rotor_length(batch->algebra);
    if (batch->each)
        memset(batch->each, 0, batch->count * sizeof *batch->each);
    if (batch->count > WIDEST_VECTOR && batch->count * (matrix + rotor) >= THREADED_DOUBLES) {
        const size_t vectors = (batch->count - 1) / WIDEST_VECTOR / SHARES + 1;
        return run_threads(batch, kernel, lift ? matrix : rotor, lift ? rotor : matrix,
                           vectors * WIDEST_VECTOR);
    }
    kernel(batch);
    return batch->first_failure;
}

/* When the whole call fails, no result is written. Every item's status is still set, so that none
 * can be mistaken for a success. */
static clifford_status refuse_all(size_t count, clifford_status *each, clifford_status status) {
    for (size_t item = 0; each && item < count; item++)
        each[item] = status;
    return status;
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
    spin_batch batch;
    if (!algebra || ((!in || !out) && count) || spin_options_read(&batch.options, options))
        return refuse_all(count, each, CLIFFORD_BAD_ARGUMENT);
    if (algebra->n > SPIN_BATCH_AXES)
        return refuse_all(count, each, CLIFFORD_TOO_MANY_TERMS);
    batch.algebra = algebra;
    batch.count = count;
    batch.in = in;
    batch.out = out;
    batch.each = each;
    batch.first_failure = CLIFFORD_OK;
    spin_batch_kernel *kernel = pick_kernel(algebra, lift);
    if (count != 1)
        return run_many(&batch, kernel, lift);
    if (each)
        *each = CLIFFORD_OK;
    kernel(&batch);
    return batch.first_failure;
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
