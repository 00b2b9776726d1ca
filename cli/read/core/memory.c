/* Keeps the reader's memory within a budget that depends on the size of an item. Every array that
 * can grow with the input grows here, so no file can exhaust the memory. */
#include "read/core/reader.h"

#include <string.h>

/* The budget before the allowance for each number. It is far more than any ordinary line needs, yet
 * keeps a file without line ends from filling the memory. */
static const size_t BASE_BUDGET = (size_t)256 << 20;

enum {
    /* The allowance for each number of an item. It covers the number's text, its cell, and the rows
     * that are read ahead. */
    BYTES_FOR_A_NUMBER = 256,
    /* The least size of a new array in bytes, which spares a short text several reallocations. */
    LEAST_ROOM = 16
};

void input_set_budget(cli_input *in, size_t numbers) {
    const size_t most = (SIZE_MAX / 2 - BASE_BUDGET) / BYTES_FOR_A_NUMBER;
    const size_t budget = numbers
                              ? BASE_BUDGET + BYTES_FOR_A_NUMBER * (numbers < most ? numbers : most)
                              : CLIFFORD_MAX_MATRIX_BYTES;
    in->budget = budget > in->held ? budget : in->held;
}

bool input_grow(cli_input *in, void *array, size_t *room, size_t count, size_t size) {
    const size_t most = *room + (in->budget - in->held) / size;
    if (count > most)
        return input_fail(in, CLIFFORD_MATRIX_TOO_LARGE, in->line,
                          "this line or item is past the limit of %zu MiB for reading one; put "
                          "each item on lines of its own",
                          in->budget >> 20);
    /* Grow by half, or by just what is needed if that is more or the budget is nearly spent. */
    size_t wanted = *room + *room / 2 + (*room ? 0 : LEAST_ROOM / size);
    wanted = wanted < count || wanted > most ? count : wanted;
    void *block;
    memcpy(&block, array, sizeof block);
    block = cli_pool_resize(&in->pool, block, wanted * size);
    if (!block)
        return input_fail_memory(in);
    memcpy(array, &block, sizeof block);
    in->held += (wanted - *room) * size;
    *room = wanted;
    return true;
}
