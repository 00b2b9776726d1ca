/* Takes the items of a batch through an operation. In two to five axes they go to its kernel, a
 * block at a time, and those that the kernel does not vouch for are redone by the general method.
 * Exp and log do the same in six to twelve axes, through spin/rotors/by_matrix/. Otherwise the
 * general method does them all. */
#include "spin/rotors/operation.h"

/* How many times slower than a small lift a general method is, at the least. The driver uses it to
 * decide how many threads a batch is worth. */
enum { GENERAL_SLOWNESS = 256 };

/* The same for the methods of spin/rotors/by_matrix/. */
enum { MEDIUM_SLOWNESS = 8 };

static const double *item_of(const double *items, size_t length, size_t index) {
    return items ? items + index * length : NULL;
}

static void run_general(spin_batch *batch, size_t index) {
    const spin_operation *operation = batch->context;
    const spin_batch_sizes *sizes = &operation->sizes;
    const spin_item item = {batch->algebra,
                            item_of(batch->in, sizes->in, index),
                            item_of(batch->second, sizes->second, index),
                            item_of(batch->third, sizes->third, index),
                            batch->out + index * sizes->out,
                            spin_batch_item_options(batch, index)};
    const clifford_status status = operation->general(&item);
    if (status)
        spin_batch_refuse(batch, index, sizes->out, status);
}

static void run_all_general(spin_batch *batch) {
    for (size_t index = 0; index < batch->count; index++)
        run_general(batch, index);
}

static void run_blocks(spin_batch *batch) {
    const spin_operation *operation = batch->context;
    const spin_batch_sizes sizes = operation->sizes;
    spin_small_metric metric;
    spin_small_metric_of(batch->algebra, &metric, batch->algebra->all);
    spin_block block = {.metric = &metric, .tolerance = batch->options.tolerance};
    for (size_t first = 0; first < batch->count; first += SPIN_BLOCK_ITEMS) {
        const size_t left = batch->count - first;
        block.count = left < SPIN_BLOCK_ITEMS ? left : SPIN_BLOCK_ITEMS;
        block.in = item_of(batch->in, sizes.in, first);
        block.second = item_of(batch->second, sizes.second, first);
        block.third = item_of(batch->third, sizes.third, first);
        block.out = batch->out + first * sizes.out;
        block.defects = batch->options.defects ? batch->options.defects + first : NULL;
        for (uint32_t doubtful = ~operation->kernel(&block) & spin_block_bits(&block); doubtful;
             doubtful &= doubtful - 1)
            run_general(batch, first + (size_t)__builtin_ctz(doubtful));
    }
}

clifford_status spin_operation_run(spin_batch *batch, const spin_operation *operation) {
    spin_batch_sizes sizes = operation->sizes;
    if (batch->count && ((sizes.second && !batch->second) || (sizes.third && !batch->third)))
        return spin_batch_refuse_all(batch->count, batch->each, CLIFFORD_BAD_ARGUMENT);
    batch->context = operation;
    if (batch->algebra->n >= 2 && batch->algebra->n <= SPIN_SMALL_AXES)
        return spin_batch_run(batch, run_blocks, sizes);
    sizes.slowness = GENERAL_SLOWNESS;
    return spin_batch_run(batch, run_all_general, sizes);
}

/* The operation comes first, so that a pointer to this also serves run_general as its context. */
typedef struct medium_operation {
    spin_operation operation;
    spin_medium_method *method;
} medium_operation;

static void run_medium(spin_batch *batch) {
    const medium_operation *medium = batch->context;
    medium->method(batch, run_general);
}

clifford_status spin_operation_run_medium(spin_batch *batch, const spin_operation *operation,
                                          spin_medium_method *method) {
    if (!spin_medium_suits(batch->algebra))
        return spin_operation_run(batch, operation);
    medium_operation medium = {*operation, method};
    medium.operation.sizes.slowness = MEDIUM_SLOWNESS;
    batch->context = &medium;
    return spin_batch_run(batch, run_medium, medium.operation.sizes);
}
