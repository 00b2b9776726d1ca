/* Executes the records of operation.h: strides, broadcasting, floats, threads, chains, and the
 * hand-over from kernels to the general method.
 *
 * A refused item gets NaN in every result, and the other items are still computed. A call returns
 * the status of its first refused item. If an argument is bad, no result is written and every
 * item gets that status. `each` and `defects` have one entry for each item, or are NULL.
 *
 * A result may be the very same array as an input. Any other overlap is forbidden. */
#ifndef SPINLIFT_CLIFFORD_BATCH_RUNNER_H
#define SPINLIFT_CLIFFORD_BATCH_RUNNER_H

#include "clifford/algebra.h"
#include "clifford/batch/hand_over.h"

/* The numbers within an item are adjacent. All arithmetic is in doubles, so a result of floats is
 * rounded once, and is CLIFFORD_OVERFLOW if it does not fit. */
typedef struct clifford_array {
    void *data;       /* which an input only reads */
    ptrdiff_t stride; /* the bytes from one item to the next; 0 gives every item the same input */
    bool is_float;
} clifford_array;

enum { CLIFFORD_MOST_STEPS = 16, CLIFFORD_MOST_VALUES = 32 };

/* A step may read this value, which is the largest defect that each item has had so far. */
enum { CLIFFORD_DEFECTS_SO_FAR = CLIFFORD_MOST_VALUES };

/* A chain numbers its values: first its inputs, and then the results of each step in turn. */
typedef struct clifford_step {
    const clifford_operation *operation;
    clifford_setting setting;
    unsigned char in[CLIFFORD_MOST_INPUTS]; /* the values that it reads */
    /* clifford_prepare_chain fills in the rest. */
    unsigned first_result;
    clifford_work work;
} clifford_step;

/* Operations that run one after the other on a few items at a time, so that what passes between
 * them stays in the cache. An item keeps its first refusal, and the largest of its defects. A step
 * that reads only broadcast values runs once. */
typedef struct clifford_chain {
    unsigned input_count, step_count, result_count;
    clifford_step steps[CLIFFORD_MOST_STEPS];
    unsigned char results[CLIFFORD_MOST_RESULTS]; /* the values that it gives */
    /* clifford_prepare_chain fills in the rest. */
    unsigned value_count;
    size_t numbers[CLIFFORD_MOST_VALUES + 1]; /* in one item of each value */
    unsigned last_reader_of_defects; /* the step that reads CLIFFORD_DEFECTS_SO_FAR last, or 0 */
    bool makes_threads;
    size_t cost; /* of one item, in the units of operation.h */
} clifford_chain;

/* Checks each step's setting, and that the values it reads exist and have the right lengths. */
clifford_status clifford_prepare_chain(clifford_chain *chain);

clifford_status clifford_run_chain(const clifford_chain *chain, size_t count,
                                   const clifford_array *in, const clifford_array *out,
                                   clifford_status *each, double *defects);

/* A chain whose steps share one setting, and whose results are those of the last. A step that
 * has no operation ends it. */
typedef struct clifford_recipe {
    unsigned inputs;
    struct {
        const clifford_operation *operation;
        unsigned char in[CLIFFORD_MOST_INPUTS];
    } steps[CLIFFORD_MOST_STEPS];
} clifford_recipe;

/* Runs it on doubles laid end to end. An input that batch->repeated names has only one item. */
clifford_status clifford_run_recipe(const clifford_recipe *recipe, const clifford_block *batch,
                                    clifford_status *each);

/* clifford_run for a batch that is long, or not ordinary. */
clifford_status clifford_run_many(const clifford_operation *operation, clifford_block *batch,
                                  clifford_status *each);

/* Whether all the arrays of a batch exist and lie apart. */
static inline __attribute__((always_inline)) bool
clifford_is_plain(const clifford_operation *operation, const clifford_block *batch) {
    bool plain = true;
#pragma GCC unroll 4
    for (unsigned i = 0; i < CLIFFORD_MOST_INPUTS; i++) {
        plain &= !operation->in[i] || batch->in[i];
        plain &= !operation->out[i] || batch->out[i];
#pragma GCC unroll 4
        for (unsigned r = 0; r < CLIFFORD_MOST_RESULTS; r++)
            plain &= !operation->in[i] || !operation->out[r] || batch->in[i] != batch->out[r];
    }
    return plain;
}

/* Whether a tier can take a batch with no planning: it has one item, or a few small ones that its
 * kernel rarely doubts, as those with long blocks do. */
static inline bool clifford_is_brief(const clifford_tier *tier, const clifford_block *batch) {
    return batch->count == 1 ||
           (tier->items > CLIFFORD_BLOCK_ITEMS && batch->count <= CLIFFORD_BLOCK_ITEMS &&
            batch->count && batch->setting->algebra->n <= CLIFFORD_SMALL_AXES);
}

/* Runs one operation on doubles that are laid end to end. A method may call this too, to compose
 * other operations. Where the record is defined in the calling file, the compiler folds it away,
 * and one ordinary item costs little more than its kernel. */
static inline __attribute__((always_inline)) clifford_status
clifford_run(const clifford_operation *operation, const clifford_block *batch,
             clifford_status *each) {
    /* Copying member by member lets the compiler drop the caller's block. It would otherwise clear
     * that with a string instruction, which takes a quarter as long as a lift. */
    clifford_block block;
    const clifford_setting *setting = block.setting = batch->setting;
    block.count = batch->count;
#pragma GCC unroll 4
    for (unsigned k = 0; k < CLIFFORD_MOST_INPUTS; k++) {
        block.in[k] = batch->in[k];
        block.out[k] = batch->out[k];
    }
    block.defects = batch->defects;
    block.lacks_memory = NULL;
    block.repeated = 0;
    block.variant = operation->variant;
    block.streaming = batch->streaming;
    block.shared = batch->shared;
    const clifford_tier *tier = operation->tiers;
    if (!tier->kernel[0] || !setting->algebra || !clifford_is_plain(operation, &block) ||
        !clifford_is_brief(tier, &block) || (operation->check && operation->check(setting)) ||
        (tier->suits && !tier->suits(setting)) ||
        tier->kernel[setting->algebra->backend](&block) << (CLIFFORD_BLOCK_ITEMS - block.count))
        return clifford_run_many(operation, &block, each);
    for (size_t item = 0; each && item < block.count; item++)
        each[item] = CLIFFORD_OK;
    return CLIFFORD_OK;
}

/* Sets every item's status, so that none can be mistaken for a success, and returns that status. */
static inline clifford_status clifford_refuse_all(size_t count, clifford_status *each,
                                                  clifford_status status) {
    for (size_t item = 0; each && item < count; item++)
        each[item] = status;
    return status;
}

#endif
