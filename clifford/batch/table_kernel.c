/* Runs a table on a block of pairs. */
#include "clifford/batch/table_lanes.h"

uint64_t CLIFFORD_KERNEL(clifford_table_kernel)(const clifford_block *block) {
    enum { A, B, RESULT, STRIPS };
    const clifford_table *table = block->setting->context;
    strip strips[STRIPS] = {
        {.length = table->a_length}, {.length = table->b_length}, {.length = table->out_length}};
    strip_memory memory;
    if (!allocate_strips(&memory, STRIPS, strips))
        return CLIFFORD_DOUBT_ALL;
    uint64_t doubtful = 0;
    for (size_t first = 0; first < block->count; first += STRIP_ITEMS) {
        for (unsigned input = A; input <= B; input++)
            if (is_new(block, input, first))
                load_strip(strips[input], block, input, first);
        run_table(table, strips[RESULT], strips[A], strips[B]);
        doubtful |= store_strip(block, strips[RESULT], first);
    }
    free(memory.heap);
    return doubtful;
}
