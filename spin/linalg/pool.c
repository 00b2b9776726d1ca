/* The arena for temporary memory: a stack of heap blocks that are freed together. */
#include "spin/linalg/wide.h"

#include <stdlib.h>

/* The head of a block. It is a union so that the memory after it is aligned for any type. */
union spin_pool_block {
    union spin_pool_block *below;
    max_align_t alignment;
};

void *spin_pool_take(spin_pool *pool, size_t count, size_t size) {
    union spin_pool_block *block = calloc(1, sizeof *block + count * size);
    if (!block)
        return NULL;
    block->below = pool->top;
    pool->top = block;
    return block + 1;
}

clifford_status spin_pool_rewind(spin_pool *pool, spin_pool mark, clifford_status status) {
    while (pool->top != mark.top) {
        union spin_pool_block *block = pool->top;
        pool->top = block->below;
        free(block);
    }
    return status;
}
