/* Blocks of memory that are all freed together, when the job or the reader that owns them ends. */
#ifndef SPINLIFT_CLI_SUPPORT_POOL_H
#define SPINLIFT_CLI_SUPPORT_POOL_H

#include <stdbool.h>
#include <stddef.h>

/* A pool starts as {0}, and must not be moved once it has blocks. */
typedef struct cli_pool {
    struct cli_block *first;
    bool failed; /* Memory has run out, so that one test can follow several allocations. */
} cli_pool;

/* These act as calloc and realloc do. The caller keeps the size far below SIZE_MAX. */
void *cli_pool_zeros(cli_pool *pool, size_t count, size_t size);
void *cli_pool_resize(cli_pool *pool, void *data, size_t size);

void cli_pool_free(cli_pool *pool);

#endif
