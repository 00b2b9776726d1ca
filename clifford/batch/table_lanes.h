/* Runs tables on vectors, with one element in each lane. It is for *_kernel.c files.
 *
 * A strip holds the coefficients of STRIP_ITEMS elements, in several parts of one vector's width
 * each. Reading an entry of a table then serves all the parts, and their sums do not wait for one
 * another. Nothing is fused, so the sums have the bits of the product of single multivectors. */
#ifndef SPINLIFT_CLIFFORD_BATCH_TABLE_LANES_H
#define SPINLIFT_CLIFFORD_BATCH_TABLE_LANES_H

#include "clifford/batch/table.h"
#include "clifford/simd/lanes.h"
#include "clifford/simd/prefetch.h"

#include <stdlib.h>

enum { STRIP_PARTS = 4, STRIP_ITEMS = STRIP_PARTS * LANES };

typedef struct strip {
    size_t length;
    lanes (*at)[STRIP_PARTS]; /* by place and part; the place just past the end holds 1 */
} strip;

/* Gives vectors to strips whose lengths are set. */
static inline bool allocate_strips(clifford_room *memory, size_t count, strip *strips) {
    size_t vectors = 0;
    for (size_t k = 0; k < count; k++)
        vectors += STRIP_PARTS * (strips[k].length + 1);
    lanes *next = clifford_room_for(memory, vectors, sizeof *next);
    if (!next)
        return false;
    for (size_t k = 0; k < count; next += STRIP_PARTS * (strips[k++].length + 1)) {
        strips[k].at = (lanes(*)[STRIP_PARTS])next;
        for (size_t part = 0; part < STRIP_PARTS; part++)
            strips[k].at[strips[k].length][part] = lanes_all(1);
    }
    return true;
}

/* Whether an input still has to be loaded for the strip that starts at this item. */
KERNEL_INLINE bool is_new(const clifford_block *block, unsigned input, size_t first) {
    return !first || !(block->repeated >> input & 1);
}

/* Loads the items of an input from the first on. Lanes past the block repeat its last item. */
void CLIFFORD_KERNEL(clifford_load_strip)(strip to, const clifford_block *block, unsigned input,
                                          size_t first);

/* Stores a strip as the results from the first on. */
void CLIFFORD_KERNEL(clifford_store_strip)(const clifford_block *block, strip from, size_t first);

/* Returns the elements of the strip whose results may not be finite. */
uint64_t CLIFFORD_KERNEL(clifford_run_table)(const clifford_table *table, strip out, strip a,
                                             strip b);

#define load_strip CLIFFORD_KERNEL(clifford_load_strip)
#define store_strip CLIFFORD_KERNEL(clifford_store_strip)
#define run_table CLIFFORD_KERNEL(clifford_run_table)

#endif
