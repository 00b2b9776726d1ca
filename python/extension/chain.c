/* Runs a chain of steps on contiguous items, and finds out which items are refused. */
#include "plan.h"

#include <math.h>

/* Room for what passes between the steps, for one step's statuses, and for defects. */
typedef struct workspace {
    double *between[PY_MAX_STEPS];
    clifford_status *statuses;
    double *defects;
} workspace;

static clifford_status run_step(const py_step *step, const py_call *call) {
    if (step->adapter)
        return step->adapter(call);
    return step->batch(call->setting.algebra, call->count, call->in[0], call->out, call->each,
                       &call->options);
}

/* With call->each, later steps still run after a refusal, for the sake of the other items, and
 * each item keeps the first status that it gets. */
static clifford_status run_steps(const py_chain *chain, const py_call *call,
                                 const workspace *room) {
    clifford_status first_refusal = CLIFFORD_OK;
    py_call next = *call;
    next.each = call->each ? room->statuses : NULL;
    for (size_t s = 0; s < chain->step_count && (call->each || !first_refusal); s++) {
        next.out = s + 1 == chain->step_count ? call->out : room->between[s];
        /* A doubt rests on the defects of the matrices, which no later step may overwrite. */
        if (chain->doubts && chain->steps[s]->inputs[0] != PY_MATRIX)
            next.options.defects = NULL;
        const clifford_status status = run_step(chain->steps[s], &next);
        for (size_t k = 0; status && call->each && k < call->count; k++)
            call->each[k] = call->each[k] ? call->each[k] : next.each[k];
        first_refusal = first_refusal ? first_refusal : status;
        next.in[0] = next.out;
    }
    const bool doubts = chain->doubts && (call->each || !first_refusal);
    const clifford_status doubt = doubts ? py_doubt_matrices(call) : CLIFFORD_OK;
    return first_refusal ? first_refusal : doubt;
}

static clifford_status run_each_item(const py_chain *chain, const py_call *call,
                                     const workspace *room) {
    py_call one = *call;
    one.count = 1;
    one.each = NULL;
    clifford_status first_refusal =
        call->value ? CLIFFORD_OK : clifford_multivector_new(&one.value);
    if (first_refusal)
        return first_refusal;
    for (size_t k = 0; k < call->count && (call->each || !first_refusal); k++) {
        for (size_t i = 0; i < chain->input_count; i++)
            one.in[i] = call->in[i] + k * chain->inputs[i].doubles;
        one.out = call->out + k * chain->results[chain->step_count - 1].doubles;
        one.options.defects = call->options.defects ? call->options.defects + k : NULL;
        const clifford_status status = run_steps(chain, &one, room);
        if (call->each)
            call->each[k] = status;
        first_refusal = first_refusal ? first_refusal : status;
    }
    if (!call->value)
        clifford_multivector_free(one.value);
    return first_refusal;
}

/* A single item goes alone as well, so that its defect is that of the step which refused it. */
static clifford_status run_items(const py_chain *chain, const py_call *call,
                                 const workspace *room) {
    if (chain->reach == PY_ONE_ITEM || (call->each && call->count == 1))
        return run_each_item(chain, call, room);
    if (chain->reach == PY_STATUS_FOR_EACH)
        return run_steps(chain, call, room);
    py_call all = *call;
    all.each = NULL;
    const clifford_status status = run_steps(chain, &all, room);
    return status && call->each ? run_each_item(chain, call, room) : status;
}

/* Gives the call room for defects too, if the chain needs them and the caller does not. */
static bool make_room(workspace *room, const py_chain *chain, py_call *call) {
    const size_t count = chain->reach == PY_ONE_ITEM ? 1 : call->count;
    bool made = true;
    for (size_t s = 0; s + 1 < chain->step_count; s++) {
        room->between[s] = malloc((count * chain->results[s].doubles + 1) * sizeof(double));
        made = made && room->between[s];
    }
    if ((chain->reads_defects || chain->doubts) && !call->options.defects) {
        call->options.defects = room->defects = calloc(call->count + 1, sizeof(double));
        made = made && room->defects;
    }
    if (call->each)
        room->statuses = calloc(count + 1, sizeof *room->statuses);
    return made && (room->statuses || !call->each);
}

static void blank_refused_items(const py_chain *chain, const py_call *call) {
    const size_t length = chain->results[chain->step_count - 1].doubles;
    for (size_t k = 0; k < call->count; k++)
        for (size_t i = 0; call->each[k] && i < length; i++)
            call->out[k * length + i] = NAN;
}

clifford_status py_run_chain(const py_chain *chain, const py_call *call) {
    if (call->each)
        memset(call->each, 0, call->count * sizeof *call->each);
    workspace room = {0};
    py_call whole = *call;
    const clifford_status status =
        make_room(&room, chain, &whole) ? run_items(chain, &whole, &room) : CLIFFORD_NO_MEMORY;
    for (size_t s = 0; s + 1 < chain->step_count; s++)
        free(room.between[s]);
    free(room.statuses);
    free(room.defects);
    if (status && call->each)
        blank_refused_items(chain, call);
    return status;
}
