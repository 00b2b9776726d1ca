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

#include "clifford/batch/operation.h"

/* The numbers within an item are adjacent. All arithmetic is in doubles, so a result of floats is
 * rounded once, and is CLIFFORD_OVERFLOW if it does not fit. */
typedef struct clifford_array {
    void *data;       /* which an input only reads */
    ptrdiff_t stride; /* the bytes from one item to the next; 0 gives every item the same input */
    bool is_float;
} clifford_array;

enum { CLIFFORD_MOST_STEPS = 12, CLIFFORD_MOST_VALUES = 24 };

/* A chain numbers its values: first its inputs, and then the results of each step in turn. */
typedef struct clifford_step {
    const clifford_operation *operation;
    clifford_setting setting;
    unsigned char in[CLIFFORD_MOST_INPUTS]; /* the values that it reads */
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
    size_t numbers[CLIFFORD_MOST_VALUES]; /* in one item of each value */
    size_t cost;                          /* of one item, in the units of operation.h */
} clifford_chain;

/* Checks each step's setting, and that the values it reads exist and have the right lengths. */
clifford_status clifford_prepare_chain(clifford_chain *chain);

clifford_status clifford_run_chain(const clifford_chain *chain, size_t count,
                                   const clifford_array *in, const clifford_array *out,
                                   clifford_status *each, double *defects);

/* Runs one operation on doubles that are laid end to end. A method may call this too, to compose
 * other operations. */
clifford_status clifford_run(const clifford_operation *operation, const clifford_block *batch,
                             clifford_status *each);

/* Sets every item's status, so that none can be mistaken for a success, and returns that status. */
clifford_status clifford_refuse_all(size_t count, clifford_status *each, clifford_status status);

#endif
