#include "spin/batch/batch.h"

#include "spin/checks.h"
#include "spin/cover/formulas.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A batch of THREADED_DOUBLES is some 50 microseconds of work; a smaller one is not worth waking a
 * thread for. It is cut into SHARES runs of whole vectors, which most thread counts divide. */
enum { THREADED_DOUBLES = 1 << 18, SHARES = 192, WIDEST_VECTOR = 8 };

static size_t matrix_length(const clifford_algebra *algebra) {
    return (size_t)algebra->n * algebra->n;
}

static size_t rotor_length(const clifford_algebra *algebra) {
    return (size_t)(algebra->all >> 1) + 1;
}

static spin_options options_of_item(const spin_batch *batch, size_t item) {
    spin_options options = batch->options;
    if (options.defects) {
        options.defects += item;
        *options.defects = NAN;
    }
    return options;
}

static void refuse(spin_batch *batch, size_t item, size_t length, clifford_status status) {
    for (size_t k = 0; k < length; k++)
        batch->out[item * length + k] = NAN;
    if (batch->each)
        batch->each[item] = status;
    if (!batch->first_failure)
        batch->first_failure = status;
}

void spin_batch_lift_again(spin_batch *batch, size_t first, unsigned items) {
    const clifford_algebra *algebra = batch->algebra;
    for (; items; items &= items - 1) {
        const size_t item = first + (size_t)__builtin_ctz(items), length = rotor_length(algebra);
        const spin_options options = options_of_item(batch, item);
        clifford_multivector rotor = {0};
        clifford_status status =
            spin_lift(algebra, &rotor, batch->in + item * matrix_length(algebra), &options);
        if (!status && clifford_to_dense_even(algebra, batch->out + item * length, &rotor))
            status = CLIFFORD_REFLECTION;
        clifford_multivector_clear(&rotor);
        if (status)
            refuse(batch, item, length, status);
    }
}

void spin_batch_cover_again(spin_batch *batch, size_t first, unsigned items) {
    const clifford_algebra *algebra = batch->algebra;
    for (; items; items &= items - 1) {
        const size_t item = first + (size_t)__builtin_ctz(items), length = matrix_length(algebra);
        const spin_options options = options_of_item(batch, item);
        clifford_multivector rotor = {0};
        clifford_status status =
            clifford_from_dense_even(algebra, &rotor, batch->in + item * rotor_length(algebra));
        if (!status)
            status = spin_cover_sparse(algebra, batch->out + item * length, &rotor, &options);
        clifford_multivector_clear(&rotor);
        if (status)
            refuse(batch, item, length, status);
    }
}

void spin_batch_fix_signs(const spin_batch *batch, size_t first, unsigned items) {
    const size_t length = rotor_length(batch->algebra);
    for (; items; items &= items - 1) {
        double *rotor = batch->out + (first + (size_t)__builtin_ctz(items)) * length;
        size_t leading = 0;
        while (leading + 1 < length && rotor[leading] == 0)
            leading++;
        if (rotor[leading] >= 0)
            continue;
#pragma omp simd
        for (size_t k = leading; k < length; k++)
            rotor[k] = -rotor[k];
    }
}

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
    const size_t length = rotor_length(algebra), entries = matrix_length(algebra);
    double *scratch = malloc(length * sizeof *scratch + CLIFFORD_CACHE_LINE), defect;
    for (size_t item = 0; item < batch->count; item++) {
        if (!scratch)
            refuse(batch, item, entries, CLIFFORD_NO_MEMORY);
        else if (!spin_cover_dense(algebra, batch->out + item * entries, batch->in + item * length,
                                   clifford_aligned(scratch), &batch->options, &defect))
            spin_batch_cover_again(batch, item, 1);
        else if (batch->options.defects)
            batch->options.defects[item] = defect;
    }
    free(scratch);
}

/* An item's result never depends on its place in the batch, and so not on the threads either. */
static clifford_status run_threads(const spin_batch *whole, spin_batch_kernel *kernel,
                                   size_t in_length, size_t out_length, size_t share) {
    /* With a failure's place above its status, the least is the first. */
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
    const size_t matrix = matrix_length(batch->algebra), rotor = rotor_length(batch->algebra);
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

/* A call that fails as a whole writes no result, but leaves no status looking like success. */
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

/* Inlined, so that a call for one matrix costs little more than its kernel. */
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
