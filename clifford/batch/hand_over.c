/* The one place where items pass from a kernel to the next tier, and on to the general method. */
#include "clifford/batch/hand_over.h"

#include <math.h>
#include <string.h>

/* Doubtful items are packed into this many doubles, so that the next kernel has full vectors. */
enum { PACKED_DOUBLES = 2048 };

static const clifford_tier *suiting_tier(const clifford_operation *operation,
                                         const clifford_tier *tier,
                                         const clifford_setting *setting) {
    for (; tier < operation->tiers + CLIFFORD_MOST_TIERS && tier->items; tier++)
        if (!tier->suits || tier->suits(setting))
            return tier;
    return NULL;
}

clifford_status clifford_begin_work(clifford_work *work, const clifford_operation *operation,
                                    const clifford_setting *setting) {
    if (!setting->algebra || (operation->context && !setting->context))
        return CLIFFORD_BAD_ARGUMENT;
    CLIFFORD_TRY(operation->check ? operation->check(setting) : CLIFFORD_OK);
    work->operation = operation;
    work->tier = suiting_tier(operation, operation->tiers, setting);
    size_t numbers = 0;
#pragma GCC unroll 4
    for (unsigned k = 0; k < CLIFFORD_MOST_INPUTS; k++) {
        work->in[k] = operation->in[k] ? clifford_item_numbers(operation->in[k], setting) : 0;
        work->out[k] = operation->out[k] ? clifford_item_numbers(operation->out[k], setting) : 0;
        numbers += work->in[k] + work->out[k];
    }
    const unsigned cost = work->tier ? work->tier->cost : operation->general_cost;
    work->numbers = numbers;
    work->cost = numbers * (cost ? cost : work->tier ? 1 : CLIFFORD_GENERAL_COST);
    return CLIFFORD_OK;
}

static inline void advance(const clifford_work *work, clifford_block *block, size_t items) {
#pragma GCC unroll 4
    for (unsigned k = 0; k < CLIFFORD_MOST_INPUTS; k++) {
        if (work->in[k])
            block->in[k] += items * work->in[k];
        if (work->out[k])
            block->out[k] += items * work->out[k];
    }
    if (block->defects)
        block->defects += items;
}

static clifford_block part_of(const clifford_work *work, const clifford_block *block, size_t first,
                              size_t count) {
    clifford_block part = *block;
    advance(work, &part, first);
    part.count = count;
    return part;
}

static uint64_t first_items(size_t count) {
    return count < CLIFFORD_BLOCK_ITEMS ? ((uint64_t)1 << count) - 1 : UINT64_MAX;
}

static inline uint64_t run_kernel(const clifford_work *work, const clifford_tier *tier,
                                  const clifford_block *block) {
    clifford_kernel *kernel = tier->kernel[block->setting->algebra->backend];
    if (kernel)
        return kernel(block) & first_items(block->count);
    return block->count == 1 || work->operation->general(block) ? first_items(block->count) : 0;
}

/* Runs a tier on the items of a block at the given places, and returns those that it doubts. */
static uint64_t run_packed(const clifford_work *work, const clifford_tier *tier,
                           const clifford_block *block, const size_t *places, size_t count) {
    if (places[count - 1] - places[0] == count - 1) {
        const clifford_block adjacent = part_of(work, block, places[0], count);
        return run_kernel(work, tier, &adjacent) << places[0];
    }
    double room[PACKED_DOUBLES], defects[CLIFFORD_BLOCK_ITEMS], *next = room;
    clifford_block packed = *block;
    packed.count = count;
    packed.streaming = false;
    packed.defects = block->defects ? defects : NULL;
    for (unsigned i = 0; i < CLIFFORD_MOST_INPUTS && work->operation->in[i]; i++) {
        packed.in[i] = next;
        for (size_t k = 0; k < count; k++, next += work->in[i])
            memcpy(next, block->in[i] + places[k] * work->in[i], work->in[i] * sizeof *next);
    }
    for (unsigned r = 0; r < CLIFFORD_MOST_RESULTS; next += count * work->out[r++])
        packed.out[r] = next;
    for (size_t k = 0; block->defects && k < count; k++)
        defects[k] = NAN;
    const uint64_t answer = run_kernel(work, tier, &packed);
    uint64_t doubtful = 0;
    for (size_t k = 0; k < count; k++) {
        doubtful |= (answer >> k & 1) << places[k];
        for (unsigned r = 0; r < CLIFFORD_MOST_RESULTS && work->operation->out[r]; r++)
            memcpy(block->out[r] + places[k] * work->out[r], packed.out[r] + k * work->out[r],
                   work->out[r] * sizeof *next);
        if (block->defects)
            block->defects[places[k]] = defects[k];
    }
    return doubtful;
}

static uint64_t run_later_tier(const clifford_work *work, const clifford_tier *tier,
                               const clifford_block *block, uint64_t items) {
    const size_t fitting = PACKED_DOUBLES / (work->numbers + 1);
    uint64_t doubtful = 0;
    while (items) {
        size_t places[CLIFFORD_BLOCK_ITEMS], count = 0;
        do {
            places[count++] = (size_t)__builtin_ctzll(items);
            items &= items - 1;
        } while (items && count < fitting && count < tier->items);
        doubtful |= run_packed(work, tier, block, places, count);
    }
    return doubtful;
}

/* Runs the general method on one item, unless earlier says that a step before has refused it. */
static clifford_status run_general(const clifford_work *work, const clifford_block *block,
                                   size_t index, clifford_status earlier) {
    const clifford_block item = part_of(work, block, index, 1);
    if (item.defects)
        *item.defects = NAN;
    clifford_status status = earlier;
    if (!status)
        status = *item.lacks_memory ? CLIFFORD_NO_MEMORY : work->operation->general(&item);
    /* A result that is the input itself is left as it is, so that the input is not lost. */
    for (unsigned r = 0; status && r < CLIFFORD_MOST_RESULTS && item.out[r] != item.in[0]; r++)
        for (size_t k = 0; k < work->out[r]; k++)
            item.out[r][k] = NAN;
    return status;
}

/* Finishes the doubtful items of a block that has at most CLIFFORD_BLOCK_ITEMS. */
static clifford_status hand_over(const clifford_work *work, const clifford_block *block,
                                 uint64_t doubtful, clifford_status *each) {
    for (const clifford_tier *tier = work->tier;
         doubtful && tier && (tier = suiting_tier(work->operation, tier + 1, block->setting));)
        doubtful = run_later_tier(work, tier, block, doubtful);
    clifford_status first_refusal = CLIFFORD_OK;
    for (; doubtful; doubtful &= doubtful - 1) {
        const size_t index = (size_t)__builtin_ctzll(doubtful);
        const clifford_status status =
            run_general(work, block, index, each ? each[index] : CLIFFORD_OK);
        if (each)
            each[index] = status;
        first_refusal = first_refusal ? first_refusal : status;
    }
    return first_refusal;
}

/* Finishes a block of which the first tier has doubted something. */
static clifford_status settle(const clifford_work *work, const clifford_block *block,
                              uint64_t doubtful, clifford_status *each) {
    clifford_status first_refusal = CLIFFORD_OK;
    for (size_t first = 0; first < block->count; first += CLIFFORD_BLOCK_ITEMS) {
        const size_t left = block->count - first;
        const clifford_block part =
            part_of(work, block, first, left < CLIFFORD_BLOCK_ITEMS ? left : CLIFFORD_BLOCK_ITEMS);
        if (block->count > CLIFFORD_BLOCK_ITEMS)
            doubtful = work->tier ? run_kernel(work, work->tier, &part) : first_items(part.count);
        const clifford_status status = hand_over(work, &part, doubtful, each ? each + first : NULL);
        first_refusal = first_refusal ? first_refusal : status;
    }
    return first_refusal;
}

/* Computes a block that the first tier can take at once. */
static inline clifford_status work_on(const clifford_work *work, const clifford_block *block,
                                      clifford_status *each) {
    const uint64_t doubtful =
        work->tier ? run_kernel(work, work->tier, block) : first_items(block->count);
    return __builtin_expect(doubtful != 0, 0) ? settle(work, block, doubtful, each) : CLIFFORD_OK;
}

static clifford_status work_in_parts(const clifford_work *work, clifford_block part,
                                     clifford_status *each) {
    const size_t most = work->tier->items, count = part.count;
    clifford_status first_refusal = CLIFFORD_OK;
    for (size_t first = 0; first < count; first += most) {
        part.count = count - first < most ? count - first : most;
        const clifford_status status = work_on(work, &part, each ? each + first : NULL);
        first_refusal = first_refusal ? first_refusal : status;
        advance(work, &part, part.count);
    }
    return first_refusal;
}

clifford_status clifford_work_through(const clifford_work *work, clifford_block *block,
                                      clifford_status *each) {
    bool lacks_memory = false;
    block->lacks_memory = &lacks_memory;
    block->variant = work->operation->variant;
    clifford_status status = CLIFFORD_OK;
    if (work->tier && block->count > work->tier->items)
        status = work_in_parts(work, *block, each);
    else if (block->count)
        status = work_on(work, block, each);
    block->lacks_memory = NULL;
    return status;
}

clifford_status clifford_work_afresh(const clifford_work *work, clifford_block *block,
                                     clifford_status *each) {
    if (each)
        memset(each, 0, block->count * sizeof *each);
    const size_t measured = block->defects ? block->count : 0;
    double *const defects = block->defects;
#pragma omp simd
    for (size_t k = 0; k < measured; k++)
        defects[k] = NAN;
    return clifford_work_through(work, block, each);
}
