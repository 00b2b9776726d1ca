/* Checks a chain and its arrays, and cuts a large batch into parts for threads. */
#include "clifford/batch/pieces.h"
#include "clifford/threads.h"

#include <string.h>

/* A threaded batch is cut into at most this many parts. Each thread then takes several, which keeps
 * the work even when one of them starts late. */
enum { MOST_PARTS = 192 };

/* The lanes of the widest back end. A part has a multiple of this many items, so that only the last
 * part can end in a vector that is not full. */
enum { WIDEST_VECTOR = 8 };

/* Up to this many poses or rotors fit the second-level cache. The processor then keeps up by
 * itself, and fetching ahead would only cost instructions. */
enum { CACHED_ITEMS = 4096 };

/* The first step that reads one of the chain's inputs gives it its length. */
static clifford_status prepare_step(clifford_chain *chain, unsigned s) {
    clifford_step *step = &chain->steps[s];
    CLIFFORD_TRY(clifford_begin_work(&step->work, step->operation, &step->setting));
    for (unsigned i = 0; i < CLIFFORD_MOST_INPUTS && step->operation->in[i]; i++) {
        const unsigned v = step->in[i];
        if (v == CLIFFORD_DEFECTS_SO_FAR && s > 0)
            chain->last_reader_of_defects = s;
        else if (v >= chain->value_count)
            return CLIFFORD_BAD_ARGUMENT;
        if (chain->numbers[v] != SIZE_MAX && chain->numbers[v] != step->work.in[i])
            return CLIFFORD_BAD_ARGUMENT;
        chain->numbers[v] = step->work.in[i];
    }
    step->first_result = chain->value_count;
    for (unsigned r = 0; r < CLIFFORD_MOST_RESULTS && step->operation->out[r]; r++) {
        if (chain->value_count == CLIFFORD_MOST_VALUES)
            return CLIFFORD_BAD_ARGUMENT;
        chain->numbers[chain->value_count++] = step->work.out[r];
    }
    chain->cost += step->work.cost;
    chain->makes_threads |= step->operation->is_self_contained;
    return CLIFFORD_OK;
}

clifford_status clifford_prepare_chain(clifford_chain *chain) {
    if (!chain->step_count || chain->step_count > CLIFFORD_MOST_STEPS ||
        chain->input_count > CLIFFORD_MOST_VALUES || chain->result_count > CLIFFORD_MOST_RESULTS)
        return CLIFFORD_BAD_ARGUMENT;
    chain->value_count = chain->input_count;
    chain->cost = chain->last_reader_of_defects = 0;
    chain->makes_threads = false;
    chain->numbers[CLIFFORD_DEFECTS_SO_FAR] = 1;
    for (unsigned v = 0; v < chain->input_count; v++)
        chain->numbers[v] = SIZE_MAX;
    for (unsigned s = 0; s < chain->step_count; s++)
        CLIFFORD_TRY(prepare_step(chain, s));
    for (unsigned v = 0; v < chain->input_count; v++)
        if (chain->numbers[v] == SIZE_MAX)
            return CLIFFORD_BAD_ARGUMENT;
    for (unsigned r = 0; r < chain->result_count; r++)
        if (chain->results[r] < chain->input_count || chain->results[r] >= chain->value_count ||
            memchr(chain->results, chain->results[r], r))
            return CLIFFORD_BAD_ARGUMENT;
    return CLIFFORD_OK;
}

typedef struct parts {
    const clifford_call *call;
    size_t count, items; /* in all, and in each part but the last */
    clifford_status first_refusals[MOST_PARTS];
} parts;

static void run_part(void *context, size_t index) {
    parts *all = context;
    const size_t first = index * all->items, left = all->count - first;
    all->first_refusals[index] =
        clifford_run_pieces(all->call, first, left < all->items ? left : all->items);
}

static bool has_its_arrays(const clifford_call *call, size_t count) {
    const clifford_chain *chain = call->chain;
    for (unsigned i = 0; i < chain->input_count; i++)
        if (!call->in[i].data)
            return false;
    for (unsigned r = 0; r < chain->result_count; r++)
        if (!call->out[r].data ||
            (count > 1 && !call->out[r].stride && chain->numbers[chain->results[r]]))
            return false;
    return true;
}

static clifford_status run(clifford_call call, size_t count) {
    if (!count)
        return CLIFFORD_OK;
    if (!has_its_arrays(&call, count))
        return clifford_refuse_all(count, call.each, CLIFFORD_BAD_ARGUMENT);
    call.streaming = count > CACHED_ITEMS;
    const size_t threads = count * call.chain->cost / CLIFFORD_DOUBLES_A_THREAD;
    if (threads < 2 || count <= WIDEST_VECTOR || call.shared || call.chain->makes_threads)
        return clifford_run_pieces(&call, 0, count);
    call.shared = true;
    /* A part is long enough to hide the cost of starting it, which is about one microsecond. */
    const size_t most_parts = 16 * threads < MOST_PARTS ? 16 * threads : MOST_PARTS;
    const size_t vectors = (count - 1) / WIDEST_VECTOR / most_parts + 1;
    parts all = {&call, count, vectors * WIDEST_VECTOR, {CLIFFORD_OK}};
    const size_t part_count = (count - 1) / all.items + 1;
    clifford_share_tasks(threads, part_count, run_part, &all);
    for (size_t k = 0; k < part_count; k++)
        if (all.first_refusals[k])
            return all.first_refusals[k];
    return CLIFFORD_OK;
}

clifford_status clifford_run_chain(const clifford_chain *chain, size_t count,
                                   const clifford_array *in, const clifford_array *out,
                                   clifford_status *each, double *defects) {
    return run((clifford_call){chain, in, out, each, defects, false, false}, count);
}

/* The union drops the const of an input, which is still only read. */
static clifford_array array_of(const double *items, size_t numbers) {
    const union {
        const double *given;
        void *data;
    } pointer = {items};
    return (clifford_array){pointer.data, (ptrdiff_t)(numbers * sizeof *items), false};
}

clifford_status clifford_run_recipe(const clifford_recipe *recipe, const clifford_block *batch,
                                    clifford_status *each) {
    clifford_chain chain;
    chain.input_count = recipe->inputs;
    chain.result_count = 0;
    chain.step_count = 0;
    for (size_t s = 0; s < CLIFFORD_MOST_STEPS && recipe->steps[s].operation; s++) {
        clifford_step *step = &chain.steps[chain.step_count++];
        step->operation = recipe->steps[s].operation;
        step->setting = *batch->setting;
        memcpy(step->in, recipe->steps[s].in, sizeof step->in);
    }
    const clifford_status status = clifford_prepare_chain(&chain);
    if (status)
        return clifford_refuse_all(batch->count, each, status);
    clifford_array in[CLIFFORD_MOST_INPUTS], out[CLIFFORD_MOST_RESULTS];
    for (unsigned i = 0; i < chain.input_count; i++)
        in[i] = array_of(batch->in[i], batch->repeated >> i & 1 ? 0 : chain.numbers[i]);
    for (unsigned v = chain.steps[chain.step_count - 1].first_result; v < chain.value_count; v++) {
        out[chain.result_count] = array_of(batch->out[chain.result_count], chain.numbers[v]);
        chain.results[chain.result_count++] = (unsigned char)v;
    }
    return run((clifford_call){&chain, in, out, each, batch->defects, false, batch->shared},
               batch->count);
}

clifford_status clifford_run_many(const clifford_operation *operation, clifford_block *batch,
                                  clifford_status *each) {
    clifford_work work;
    const clifford_status status = clifford_begin_work(&work, operation, batch->setting);
    if (status)
        return clifford_refuse_all(batch->count, each, status);
    /* A short batch needs neither threads nor buffers, and is often one stage of another kernel. */
    if (batch->count <= CACHED_ITEMS && clifford_is_plain(operation, batch) &&
        (batch->shared || batch->count * work.cost < 2 * CLIFFORD_DOUBLES_A_THREAD))
        return clifford_work_afresh(&work, batch, each);
    clifford_recipe alone = {0, {{operation, {0, 1, 2, 3}}}};
    while (alone.inputs < CLIFFORD_MOST_INPUTS && operation->in[alone.inputs])
        alone.inputs++;
    return clifford_run_recipe(&alone, batch, each);
}
