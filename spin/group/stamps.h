/* Finds times among the stamps of a path's samples.
 *
 * Cell k is the span from stamp k to stamp k + 1. A time's fraction says how far through its cell
 * it is, from 0 to 1. Its two spacings are the lengths of the cells before and after, as multiples
 * of its own, and are 0 where the path ends. A path of one sample has one cell, with no length. */
#ifndef SPINLIFT_SPIN_GROUP_STAMPS_H
#define SPINLIFT_SPIN_GROUP_STAMPS_H

#include "spin/group.h"

/* Locates each of at among times, which have its type and have passed spin_check_stamps. A time
 * that is in no cell gets cell 0 and a fraction of NaN. spacings may be NULL. */
void spin_locate(const spin_stamps *times, const spin_stamps *at, int64_t *cells, double *fractions,
                 double *spacings);

#endif
