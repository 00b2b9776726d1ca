/* What a kernel calls for the items that it cannot finish by itself. */
#ifndef SPINLIFT_SPIN_BATCH_FALLBACK_H
#define SPINLIFT_SPIN_BATCH_FALLBACK_H

#include "spin/batch/batch.h"
#include "spin/lift/sign.h"

/* These redo items by the sparse methods. items is a set of bits, and bit l stands for the item
 * first + l. */
__attribute__((cold)) void spin_batch_lift_again(spin_batch *batch, size_t first, unsigned items);
__attribute__((cold)) void spin_batch_cover_again(spin_batch *batch, size_t first, unsigned items);

/* A kernel's coefficient is clearly not noise if it is larger than this many of the kernel's
 * defects and SPIN_CLEAR_ROUNDINGS, relative to the rotor's length. The general method finds up to
 * twice the kernel's defect, and its coefficient differs by up to four. */
#define SPIN_CLEAR_DEFECTS (2 * SPIN_NOISE_PER_DEFECT + 4)

/* The multiple of the rounding of a lift in that sum: once for the uncertainty, and once for the
 * error of each method. */
#define SPIN_CLEAR_ROUNDINGS 3.0

/* Applies the rule of spin/lift/sign.c to each lifted rotor of such a set, where its outcome is
 * beyond doubt. defects has the kernel's defect for each bit. Returns the set of the others. */
unsigned spin_batch_settle_signs(const spin_batch *batch, size_t first, unsigned items,
                                 const double *defects);

#endif
