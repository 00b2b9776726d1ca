/* Takes items through the tiers of one operation, and gives those that every tier doubts to its
 * general method. */
#ifndef SPINLIFT_CLIFFORD_BATCH_HAND_OVER_H
#define SPINLIFT_CLIFFORD_BATCH_HAND_OVER_H

#include "clifford/batch/operation.h"

_Static_assert(CLIFFORD_MOST_INPUTS == CLIFFORD_MOST_RESULTS, "one loop runs through both");

/* An operation in one setting. */
typedef struct clifford_work {
    const clifford_operation *operation;
    const clifford_tier *tier;                                   /* the first that suits, or NULL */
    size_t in[CLIFFORD_MOST_INPUTS], out[CLIFFORD_MOST_RESULTS]; /* the numbers in one item */
    size_t numbers;                                              /* the sum of those */
    size_t cost; /* of one item, if the first tier keeps it */
} clifford_work;

/* Refuses a setting that the operation does not take. */
clifford_status clifford_begin_work(clifford_work *work, const clifford_operation *operation,
                                    const clifford_setting *setting);

/* Computes a block of any length, and returns its first refusal. Unless each is NULL it gets the
 * refusals, and an item that already has one there is only given NaN. It sets the block's variant
 * and lacks_memory in place, since waiting for a copy would double the time of a short call. */
clifford_status clifford_work_through(const clifford_work *work, clifford_block *block,
                                      clifford_status *each);

/* The same for items that have no status and no defect yet. */
clifford_status clifford_work_afresh(const clifford_work *work, clifford_block *block,
                                     clifford_status *each);

#endif
