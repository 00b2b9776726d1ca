/* Finds a place for each value of a chain, and takes each piece through its steps. */
#include "clifford/batch/pieces.h"

#include "clifford/batch/transfer.h"

#include <math.h>
#include <string.h>

/* The buffers lie on the stack, and so in the first-level cache, if this many doubles hold a piece
 * of at least FEWEST_ITEMS. Longer items get the heap, where a piece is cut to HEAP_DOUBLES. */
enum { STACK_DOUBLES = 3072, HEAP_DOUBLES = 1 << 17, FEWEST_ITEMS = 32, MOST_ITEMS = 192 };

typedef struct value {
    clifford_array array; /* the caller's; its data is NULL for a value between two steps */
    bool is_direct;       /* the methods use the caller's array itself */
    bool is_constant;     /* it is the same for all items, so its buffer is filled only once */
    double *items;        /* of the current piece */
} value;

typedef struct pieces {
    const clifford_call *call;
    clifford_block blank; /* what all blocks share; a copy is quicker than clearing one */
    value values[CLIFFORD_MOST_VALUES + 1];
    size_t count;                     /* the items of the current piece */
    clifford_status each[MOST_ITEMS]; /* and their statuses */
    bool any_refused;
    double step_defects[MOST_ITEMS];
    /* What each step on constants found in the first piece. */
    clifford_status constant_statuses[CLIFFORD_MOST_STEPS];
    double constant_defects[CLIFFORD_MOST_STEPS];
} pieces;

static clifford_array array_from(clifford_array array, size_t first) {
    array.data = (char *)array.data + (ptrdiff_t)first * array.stride;
    return array;
}

static bool is_packed(clifford_array array, size_t count, size_t numbers) {
    return !array.is_float && (count == 1 || array.stride == (ptrdiff_t)(numbers * sizeof(double)));
}

/* Such a result waits in a buffer, since a later tier or step may still need the input. */
static bool overwrites_input(const clifford_call *call, unsigned result, size_t count) {
    const clifford_chain *chain = call->chain;
    if (count == 1 && chain->step_count == 1 && chain->steps->operation->is_self_contained)
        return false;
    for (unsigned i = 0; i < chain->input_count; i++)
        if (call->in[i].data == call->out[result].data)
            return true;
    return false;
}

static bool reads_only_constants(const pieces *all, const clifford_step *step) {
    for (unsigned i = 0; i < CLIFFORD_MOST_INPUTS && step->operation->in[i]; i++)
        if (!all->values[step->in[i]].is_constant)
            return false;
    return step->operation->in[0];
}

/* Decides how each value is held, and returns the doubles that the buffers need for one item. */
static size_t place_values(pieces *all, size_t count) {
    const clifford_call *call = all->call;
    const clifford_chain *chain = call->chain;
    unsigned v = 0;
    for (; v < chain->input_count; v++)
        all->values[v] = (value){call->in[v], is_packed(call->in[v], count, chain->numbers[v]),
                                 count > 1 && !call->in[v].stride, NULL};
    all->values[CLIFFORD_DEFECTS_SO_FAR] = (value){0};
    for (const clifford_step *step = chain->steps; step < chain->steps + chain->step_count; step++)
        for (unsigned r = 0; r < CLIFFORD_MOST_RESULTS && step->operation->out[r]; r++)
            all->values[v++] = (value){.is_constant = reads_only_constants(all, step)};
    for (unsigned r = 0; r < chain->result_count; r++) {
        value *result = &all->values[chain->results[r]];
        result->array = call->out[r];
        result->is_direct = is_packed(call->out[r], count, chain->numbers[chain->results[r]]) &&
                            !result->is_constant && !overwrites_input(call, r, count);
    }
    size_t doubles = 0;
    for (v = 0; v < chain->value_count; v++)
        doubles += all->values[v].is_direct ? 0 : chain->numbers[v];
    return doubles;
}

static clifford_block block_of(const pieces *all, const clifford_step *step) {
    clifford_block block = all->blank;
    block.setting = &step->setting;
    block.count = all->count;
    for (unsigned i = 0; i < CLIFFORD_MOST_INPUTS && step->operation->in[i]; i++) {
        block.in[i] = all->values[step->in[i]].items;
        block.repeated |= (unsigned)all->values[step->in[i]].is_constant << i;
    }
    for (unsigned r = 0; r < CLIFFORD_MOST_RESULTS && step->operation->out[r]; r++)
        block.out[r] = all->values[step->first_result + r].items;
    return block;
}

static void run_constant_step(pieces *all, unsigned s, clifford_block *block, bool is_first) {
    const clifford_work *work = &all->call->chain->steps[s].work;
    double *const defects = block->defects;
    if (is_first) {
        clifford_gather_kernel *gather =
            CLIFFORD_PICK_KERNEL(block->setting->algebra, clifford_gather);
        block->count = 1;
        block->defects = block->defects ? &all->constant_defects[s] : NULL;
        all->constant_defects[s] = NAN;
        all->constant_statuses[s] = clifford_work_through(work, block, NULL);
        for (unsigned r = 0; r < CLIFFORD_MOST_RESULTS && work->operation->out[r]; r++)
            gather(block->out[r] + work->out[r], (clifford_array){block->out[r], 0, false},
                   all->count - 1, work->out[r]);
    }
    for (size_t k = 0; defects && k < all->count; k++)
        defects[k] = all->constant_defects[s];
    for (size_t k = 0; all->constant_statuses[s] && k < all->count; k++)
        all->each[k] = all->each[k] ? all->each[k] : all->constant_statuses[s];
    all->any_refused |= all->constant_statuses[s] != CLIFFORD_OK;
}

static void run_steps(pieces *all, bool is_first) {
    const clifford_chain *chain = all->call->chain;
    double *defects = all->values[CLIFFORD_DEFECTS_SO_FAR].items;
    for (unsigned s = 0; s < chain->step_count; s++) {
        const clifford_step *step = &chain->steps[s];
        clifford_block block = block_of(all, step);
        /* The defects of the first step are all that there are so far, and need no merging. */
        if (all->call->defects || s < chain->last_reader_of_defects)
            block.defects = s ? all->step_defects : defects;
        double *const found = block.defects;
        const size_t measured = found ? all->count : 0;
#pragma omp simd simdlen(8)
        for (size_t k = 0; k < measured; k++)
            found[k] = NAN;
        if (reads_only_constants(all, step))
            run_constant_step(all, s, &block, is_first);
        else if (clifford_work_through(&step->work, &block, all->each))
            all->any_refused = true;
        const size_t merged = s ? measured : 0;
#pragma omp simd
        for (size_t k = 0; k < merged; k++) {
            const double old = defects[k], new = all->step_defects[k];
            defects[k] = ((new > old) | (old != old)) ? new : old;
        }
    }
}

/* Finds the items of a result that became infinite only by being rounded to floats. */
static void refuse_overflows(pieces *all, const double *items, size_t numbers) {
    for (size_t k = 0; k < all->count * numbers; k++)
        if (isinf((float)items[k]) && isfinite(items[k]) && !all->each[k / numbers]) {
            all->each[k / numbers] = CLIFFORD_OVERFLOW;
            all->any_refused = true;
        }
}

static void write_results(pieces *all, size_t first) {
    const clifford_chain *chain = all->call->chain;
    clifford_scatter_kernel *scatter =
        CLIFFORD_PICK_KERNEL(chain->steps->setting.algebra, clifford_scatter);
    for (unsigned r = 0; r < chain->result_count; r++) {
        const value *result = &all->values[chain->results[r]];
        const size_t numbers = chain->numbers[chain->results[r]];
        if (!result->is_direct &&
            scatter(array_from(result->array, first), result->items, all->count, numbers))
            refuse_overflows(all, result->items, numbers);
    }
    for (size_t k = 0; all->any_refused && k < all->count; k++)
        for (unsigned r = 0; all->each[k] && r < chain->result_count; r++) {
            const clifford_array item = array_from(all->call->out[r], first + k);
            for (size_t j = 0; j < chain->numbers[chain->results[r]]; j++)
                if (item.is_float)
                    ((float *)item.data)[j] = NAN;
                else
                    ((double *)item.data)[j] = NAN;
        }
}

static clifford_status run_piece(pieces *all, size_t first, bool is_first) {
    const clifford_call *call = all->call;
    const clifford_chain *chain = call->chain;
    clifford_gather_kernel *gather =
        CLIFFORD_PICK_KERNEL(chain->steps->setting.algebra, clifford_gather);
    for (unsigned v = 0; v < chain->value_count; v++) {
        value *place = &all->values[v];
        if (place->is_direct)
            place->items = array_from(place->array, first).data;
        else if (v < chain->input_count && (is_first || !place->is_constant))
            gather(place->items, array_from(place->array, first), all->count, chain->numbers[v]);
    }
    if (call->defects)
        all->values[CLIFFORD_DEFECTS_SO_FAR].items = call->defects + first;
    if (is_first || all->any_refused)
        memset(all->each, 0, all->count * sizeof *all->each);
    all->any_refused = false;
    run_steps(all, is_first);
    write_results(all, first);
    if (call->each)
        memcpy(call->each + first, all->each, all->count * sizeof *all->each);
    for (size_t k = 0; all->any_refused && k < all->count; k++)
        if (all->each[k])
            return all->each[k];
    return CLIFFORD_OK;
}

/* The items of a piece whose buffers have so many doubles, in whole blocks if it has any. */
static size_t piece_length(size_t room, size_t doubles, size_t count) {
    size_t items = doubles * MOST_ITEMS <= room ? MOST_ITEMS : room / doubles;
    items -= items > FEWEST_ITEMS ? items % FEWEST_ITEMS : 0;
    return items > count ? count : items;
}

/* One operation on arrays that need no buffer takes all the items at once. */
static clifford_status run_whole(pieces *all, size_t first) {
    const clifford_call *call = all->call;
    const clifford_step *step = call->chain->steps;
    for (unsigned v = 0; v < call->chain->value_count; v++)
        all->values[v].items = array_from(all->values[v].array, first).data;
    clifford_block block = block_of(all, step);
    block.defects = call->defects ? call->defects + first : NULL;
    return clifford_work_afresh(&step->work, &block, call->each ? call->each + first : NULL);
}

clifford_status clifford_run_pieces(const clifford_call *call, size_t first, size_t count) {
    const clifford_chain *chain = call->chain;
    pieces all;
    all.call = call;
    all.count = count;
    /* Clearing the whole struct would take longer than a short call does to run. */
    memset(all.values, 0, chain->value_count * sizeof *all.values);
    memset(all.constant_statuses, 0, sizeof all.constant_statuses);
    memset(all.constant_defects, 0, chain->step_count * sizeof *all.constant_defects);
    all.blank = (clifford_block){.streaming = call->streaming, .shared = call->shared};
    const size_t doubles = place_values(&all, count);
    if (!doubles && chain->step_count == 1 && !chain->last_reader_of_defects)
        return run_whole(&all, first);

    size_t most = piece_length(STACK_DOUBLES, doubles, count);
    if (most < FEWEST_ITEMS && most < count)
        most = doubles < HEAP_DOUBLES ? piece_length(HEAP_DOUBLES, doubles, count) : 1;
    CLIFFORD_ROOM room;
    double *next = clifford_room_for(&room, most * doubles, sizeof *next), defects[MOST_ITEMS];
    if (!next)
        return clifford_refuse_all(count, call->each ? call->each + first : NULL,
                                   CLIFFORD_NO_MEMORY);
    for (unsigned v = 0; v < chain->value_count; v++) {
        all.values[v].items = next;
        next += all.values[v].is_direct ? 0 : most * chain->numbers[v];
    }
    all.values[CLIFFORD_DEFECTS_SO_FAR].items = chain->last_reader_of_defects ? defects : NULL;
    clifford_status first_refusal = CLIFFORD_OK;
    for (size_t done = 0; done < count; done += most) {
        all.count = count - done < most ? count - done : most;
        const clifford_status status = run_piece(&all, first + done, done == 0);
        first_refusal = first_refusal ? first_refusal : status;
    }
    return first_refusal;
}
