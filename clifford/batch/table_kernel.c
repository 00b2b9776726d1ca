/* Moves elements between memory and strips, and runs tables on those. */
#include "clifford/batch/table_lanes.h"

#define CONSTANT_SIZES 1
#include "clifford/simd/lanes_io.h"

/* This many strips of each input are on their way from memory at a time. */
enum { STRIPS_AHEAD = 2 };

/* Elements that are shorter than a vector have their own shuffles for each length. Longer ones are
 * cut into square tiles, of which the last may overlap the one before. */
KERNEL_INLINE void load_short(strip to, const double *from, size_t length) {
    for (size_t part = 0; part < STRIP_PARTS; part++, from += LANES * length) {
        lanes vectors[LANES];
        load_items(vectors, from, length, LANES);
        UNROLL
        for (size_t k = 0; k < length; k++)
            to.at[k][part] = vectors[k];
    }
}

static void load_long(strip to, const double *from) {
    for (size_t part = 0; part < STRIP_PARTS; part++, from += LANES * to.length)
        for (size_t done = 0; done < to.length; done += LANES) {
            const size_t start = done + LANES > to.length ? to.length - LANES : done;
            lanes tile[LANES];
            UNROLL
            for (size_t v = 0; v < LANES; v++)
                tile[v] = lanes_load(from + v * to.length + start);
            transpose_tile(tile);
            UNROLL
            for (size_t v = 0; v < LANES; v++)
                to.at[start + v][part] = tile[v];
        }
}

void load_strip(strip to, const clifford_block *block, unsigned input, size_t first) {
    const double *from = block->in[input] + first * to.length;
    const size_t count = block->repeated >> input & 1 ? 1 : block->count - first;
    if (count < STRIP_ITEMS) {
        for (size_t k = 0; k < to.length; k++) {
            const lanes last = lanes_all(from[(count - 1) * to.length + k]);
            for (size_t part = 0; part < STRIP_PARTS; part++)
                to.at[k][part] = last;
            for (size_t item = 0; item + 1 < count; item++)
                to.at[k][item / LANES][item % LANES] = from[item * to.length + k];
        }
        return;
    }
    UNROLL
    for (size_t length = 1; length < LANES; length++)
        if (to.length == length)
            load_short(to, from, length);
    if (to.length >= LANES)
        load_long(to, from);
    if (block->streaming)
        fetch_ahead(from, STRIP_ITEMS * to.length, STRIPS_AHEAD);
}

KERNEL_INLINE void store_short(double *to, strip from, size_t length) {
    for (size_t part = 0; part < STRIP_PARTS; part++, to += LANES * length) {
        lanes vectors[LANES];
        UNROLL
        for (size_t k = 0; k < length; k++)
            vectors[k] = from.at[k][part];
        store_items(to, length, vectors, length, LANES);
    }
}

static void store_long(double *to, strip from) {
    for (size_t part = 0; part < STRIP_PARTS; part++, to += LANES * from.length)
        for (size_t done = 0; done < from.length; done += LANES) {
            const size_t start = done + LANES > from.length ? from.length - LANES : done;
            lanes tile[LANES];
            UNROLL
            for (size_t v = 0; v < LANES; v++)
                tile[v] = from.at[start + v][part];
            transpose_tile(tile);
            UNROLL
            for (size_t v = 0; v < LANES; v++)
                lanes_store(to + v * from.length + start, tile[v]);
        }
}

void store_strip(const clifford_block *block, strip from, size_t first) {
    double *to = block->out[0] + first * from.length;
    const size_t count = block->count - first;
    if (count < STRIP_ITEMS) {
        for (size_t item = 0; item < count; item++)
            for (size_t k = 0; k < from.length; k++)
                to[item * from.length + k] = from.at[k][item / LANES][item % LANES];
        return;
    }
    UNROLL
    for (size_t length = 1; length < LANES; length++)
        if (from.length == length)
            store_short(to, from, length);
    if (from.length >= LANES)
        store_long(to, from);
}

uint64_t run_table(const clifford_table *table, strip out, strip a, strip b) {
    const clifford_entry *const entries = table->entries, *entry = entries;
    const size_t *row_ends = table->row_starts + 1;
    lanes totals[STRIP_PARTS] = {0};
    for (size_t row = 0; row < out.length; row++) {
        lanes sums[STRIP_PARTS] = {0};
        for (const clifford_entry *end = entries + row_ends[row]; entry < end; entry++) {
            const lanes *left = a.at[entry->a], *right = b.at[entry->b];
            UNROLL
            for (size_t part = 0; part < STRIP_PARTS; part++)
                sums[part] += entry->weight * left[part] * right[part];
        }
        UNROLL
        for (size_t part = 0; part < STRIP_PARTS; part++) {
            out.at[row][part] = sums[part];
            totals[part] += sums[part];
        }
    }
    uint64_t doubtful = 0;
    UNROLL
    for (size_t part = 0; part < STRIP_PARTS; part++)
        doubtful |= (uint64_t)(lanes_finite_bits(totals + part, 1) ^ LANES_ALL_BITS)
                    << part * LANES;
    return doubtful;
}

uint64_t CLIFFORD_KERNEL(clifford_table_kernel)(const clifford_block *block) {
    enum { A, B, RESULT, STRIPS };
    const clifford_table *table = block->setting->context;
    strip strips[STRIPS] = {
        {.length = table->a_length}, {.length = table->b_length}, {.length = table->out_length}};
    CLIFFORD_ROOM memory;
    if (!allocate_strips(&memory, STRIPS, strips))
        return clifford_lack_memory(block);
    uint64_t doubtful = 0;
    for (size_t first = 0; first < block->count; first += STRIP_ITEMS) {
        for (unsigned input = A; input <= B; input++)
            if (is_new(block, input, first))
                load_strip(strips[input], block, input, first);
        doubtful |= clifford_doubt(first, run_table(table, strips[RESULT], strips[A], strips[B]));
        store_strip(block, strips[RESULT], first);
    }
    return doubtful;
}
