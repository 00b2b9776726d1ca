/* Runs tables on vectors, with one element in each lane. It is for *_kernel.c files.
 *
 * A strip holds the coefficients of STRIP_ITEMS elements, in several parts of one vector's width
 * each. Reading an entry of a table then serves all the parts, and their sums do not wait for one
 * another. Nothing is fused, so the sums have the bits of the product of single multivectors. */
#ifndef SPINLIFT_CLIFFORD_BATCH_TABLE_LANES_H
#define SPINLIFT_CLIFFORD_BATCH_TABLE_LANES_H

#define CONSTANT_SIZES 0
#include "clifford/batch/table.h"
#include "clifford/simd/lanes_io.h"

#include <stdlib.h>

enum { STRIP_PARTS = 4, STRIP_ITEMS = STRIP_PARTS * LANES };

typedef struct strip {
    size_t length;
    lanes *vectors; /* each part has length vectors, and then the constant 1 */
} strip;

KERNEL_INLINE lanes *part_of(strip x, size_t part) {
    return x.vectors + part * (x.length + 1);
}

/* The memory of a kernel's strips. It is on the stack unless they are long. */
enum { STRIP_STACK_VECTORS = 512 };
typedef struct strip_memory {
    void *heap;
    lanes stack[STRIP_STACK_VECTORS];
} strip_memory;

/* Gives vectors to strips whose lengths are set. The caller frees memory->heap afterwards. */
static inline bool allocate_strips(strip_memory *memory, size_t count, strip *strips) {
    size_t vectors = 0;
    for (size_t k = 0; k < count; k++)
        vectors += STRIP_PARTS * (strips[k].length + 1);
    lanes *next = memory->stack;
    memory->heap = NULL;
    if (vectors > STRIP_STACK_VECTORS) {
        if (!(memory->heap = malloc(vectors * sizeof *next + CLIFFORD_CACHE_LINE)))
            return false;
        next = (lanes *)clifford_aligned(memory->heap);
    }
    for (size_t k = 0; k < count; k++) {
        strips[k].vectors = next;
        for (size_t part = 0; part < STRIP_PARTS; part++)
            part_of(strips[k], part)[strips[k].length] = lanes_all(1);
        next = part_of(strips[k], STRIP_PARTS);
    }
    return true;
}

/* Whether an input still has to be loaded for the strip that starts at this item. */
KERNEL_INLINE bool is_new(const clifford_block *block, unsigned input, size_t first) {
    return !first || !(block->repeated >> input & 1);
}

/* Loads the items of an input from the first on. Lanes past the block repeat its last item. */
static inline void load_strip(strip to, const clifford_block *block, unsigned input, size_t first) {
    const double *from = block->in[input];
    for (size_t part = 0; part < STRIP_PARTS; part++, first += LANES) {
        const size_t start = first < block->count ? first : block->count - 1;
        if (start + LANES <= block->count)
            load_items(part_of(to, part), from + start * to.length, to.length, LANES);
        else
            load_items(part_of(to, part), from + start * to.length, to.length,
                       block->count - start);
    }
}

/* Stores a strip as the results from the first on. Returns the items that may not be finite. */
static inline uint64_t store_strip(const clifford_block *block, strip from, size_t first) {
    uint64_t doubtful = 0;
    for (size_t part = 0; part < STRIP_PARTS && first < block->count; part++, first += LANES) {
        const lanes *vectors = part_of(from, part);
        double *to = block->out[0] + first * from.length;
        if (first + LANES <= block->count)
            store_items(to, from.length, vectors, from.length, LANES);
        else
            store_items(to, from.length, vectors, from.length, block->count - first);
        lanes sum = {0};
        for (size_t k = 0; k < from.length; k++)
            sum += vectors[k];
        doubtful |= (uint64_t)(lanes_finite_bits(&sum, 1) ^ LANES_ALL_BITS) << first;
    }
    return doubtful;
}

static inline void run_table(const clifford_table *table, strip out, strip a, strip b) {
    const clifford_entry *entry = table->entries;
    for (size_t row = 0; row < out.length; row++) {
        lanes sums[STRIP_PARTS] = {0};
        for (const clifford_entry *end = table->entries + table->row_starts[row + 1]; entry < end;
             entry++) {
            UNROLL
            for (size_t part = 0; part < STRIP_PARTS; part++)
                sums[part] +=
                    entry->weight * part_of(a, part)[entry->a] * part_of(b, part)[entry->b];
        }
        UNROLL
        for (size_t part = 0; part < STRIP_PARTS; part++)
            part_of(out, part)[row] = sums[part];
    }
}

#endif
