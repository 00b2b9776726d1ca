/* What a kernel calls for the items that it cannot finish by itself. */
#ifndef SPINLIFT_SPIN_BATCH_FALLBACK_H
#define SPINLIFT_SPIN_BATCH_FALLBACK_H

#include "spin/batch/batch.h"

/* These redo items by the sparse methods. items is a set of bits, and bit l stands for the item
 * first + l. */
__attribute__((cold)) void spin_batch_lift_again(spin_batch *batch, size_t first, unsigned items);
__attribute__((cold)) void spin_batch_cover_again(spin_batch *batch, size_t first, unsigned items);

/* Negates each lifted rotor of such a set whose first non-zero coefficient is negative. */
void spin_batch_fix_signs(const spin_batch *batch, size_t first, unsigned items);

#endif
