/* Runs a chain on one thread. It goes a piece at a time, which is as many items as its buffers
 * hold. Doubles that lie end to end are used where they are, and need no buffer. */
#ifndef SPINLIFT_CLIFFORD_BATCH_PIECES_H
#define SPINLIFT_CLIFFORD_BATCH_PIECES_H

#include "clifford/batch/runner.h"

/* The arguments of clifford_run_chain, and what the methods are told about the whole batch. */
typedef struct clifford_call {
    const clifford_chain *chain;
    const clifford_array *in, *out;
    clifford_status *each;
    double *defects;
    bool streaming, shared;
} clifford_call;

/* Computes count items, starting at first, and returns their first refusal. */
clifford_status clifford_run_pieces(const clifford_call *call, size_t first, size_t count);

#endif
