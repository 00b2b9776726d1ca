/* Keeps the blocks of a pool in a list, through links that are stored before each block's data. */
#include "support/pool.h"

#include <stdlib.h>

typedef struct cli_block {
    struct cli_block *next, **link; /* link is the pointer that leads to this block. */
    max_align_t data[];
} cli_block;

/* Points the list at a block that is new or may have moved, and returns its data. */
static void *attach(cli_pool *pool, cli_block *block, bool is_new) {
    pool->failed |= !block;
    if (!block)
        return NULL;
    if (is_new)
        *block = (cli_block){pool->first, &pool->first};
    *block->link = block;
    if (block->next)
        block->next->link = &block->next;
    return block->data;
}

void *cli_pool_zeros(cli_pool *pool, size_t count, size_t size) {
    return attach(pool, calloc(1, sizeof(cli_block) + count * size), true);
}

void *cli_pool_resize(cli_pool *pool, void *data, size_t size) {
    cli_block *const old = data ? (cli_block *)data - 1 : NULL;
    return attach(pool, realloc(old, sizeof *old + size), !data);
}

void cli_pool_free(cli_pool *pool) {
    for (cli_block *block; (block = pool->first); free(block))
        pool->first = block->next;
}
