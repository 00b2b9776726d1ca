/* From a list of factors to its Gaussian form, by nested dissection.
 *
 * The factors are the nodes of a network whose wires are the axes. Multiplying them in order would
 * cost O(n^2) each. But any set of them has a form, over the wires that it leaves open, so the list
 * is halved again and again where that cuts few wires. A factorisation is a grid, in which m
 * factors leave O(sqrt m) wires open, and the whole costs O(n^3). */
#include "spin/pfaffian/pfaffian_form.h"

#include <stdlib.h>
#include <string.h>

/* Fewer factors than this are halved in order, without a search. */
enum { FEWEST_TO_SEARCH = 17 };

/* A factor, and on each of its axes, how many come before it. */
typedef struct node {
    uint32_t index, turn[2];
    uint16_t plane[2];
} node;

/* A set is split by its lower axes, by its upper axes, or in order. */
enum { BY_LOWER, BY_UPPER, IN_ORDER, WAYS };

typedef struct axis_trace {
    uint32_t next_turn;
    unsigned sides; /* of the last node on the axis: a bit for each way to split */
} axis_trace;

typedef struct network {
    const clifford_algebra *algebra;
    const spin_factor *items;
    spin_elimination *work;
    node *spare;
    axis_trace *traces; /* by axis, counted from 1 */
} network;

static bool is_reflection(const node *x) {
    return x->plane[0] == x->plane[1];
}

static clifford_status form_of_node(const network *net, spin_gaussian *out, const node *x) {
    const clifford_status status = spin_gaussian_new(out, is_reflection(x) ? 1 : 2);
    if (status)
        return status;
    const spin_factor *factor = &net->items[x->index];
    const bool past_quarter_turn =
        factor->kind == SPIN_ROTATION && fabs(factor->sine) > fabs(factor->cosine);
    int squares[2] = {0, 0};
    for (size_t k = 0; k < out->count; k++) {
        squares[k] = clifford_axis_square(net->algebra, x->plane[k] - 1U);
        out->wires[k] = (spin_wire){x->turn[k], x->turn[k], x->plane[k], (int8_t)squares[k],
                                    past_quarter_turn || is_reflection(x)};
    }
    if (is_reflection(x))
        return CLIFFORD_OK;
    const double bivector = factor->sine * (squares[0] ? -squares[0] : squares[1]);
    out->scale.mantissa = past_quarter_turn ? bivector : factor->cosine;
    out->pairs[1] = (past_quarter_turn ? -factor->cosine : bivector) / out->scale.mantissa;
    return CLIFFORD_OK;
}

static void find_middles(const network *net, const node *nodes, size_t count, unsigned *middles) {
    unsigned low[2] = {CLIFFORD_MAX_AXES, CLIFFORD_MAX_AXES}, high[2] = {0, 0};
    for (const node *x = nodes; x < nodes + count; x++)
        for (size_t end = 0; end < 2; end++) {
            low[end] = x->plane[end] < low[end] ? x->plane[end] : low[end];
            high[end] = x->plane[end] > high[end] ? x->plane[end] : high[end];
            net->traces[x->plane[end]].next_turn = UINT32_MAX;
        }
    for (size_t end = 0; end < 2; end++)
        middles[end] = (low[end] + high[end]) / 2;
}

/* The way that cuts the fewest wires for each factor of its smaller side. */
static unsigned choose_way(const network *net, const node *nodes, size_t count,
                           const unsigned *middles) {
    size_t cuts[WAYS] = {0}, later[WAYS] = {0};
    for (size_t k = 0; k < count; k++) {
        const node *x = &nodes[k];
        const unsigned sides = (unsigned)(x->plane[0] > middles[0]) << BY_LOWER |
                               (unsigned)(x->plane[1] > middles[1]) << BY_UPPER |
                               (unsigned)(k >= count / 2) << IN_ORDER;
        unsigned crossed[2];
        for (size_t end = 0; end < 2; end++) {
            axis_trace *trace = &net->traces[x->plane[end]];
            crossed[end] = trace->next_turn == x->turn[end] ? trace->sides ^ sides : 0;
            *trace = (axis_trace){x->turn[end] + 1, sides};
        }
        for (unsigned way = 0; way < WAYS; way++) {
            cuts[way] += (crossed[0] >> way & 1) + (crossed[1] >> way & 1);
            later[way] += sides >> way & 1;
        }
    }
    unsigned best = IN_ORDER;
    size_t best_side = count / 2;
    for (unsigned way = 0; way < IN_ORDER; way++) {
        const size_t side = later[way] < count - later[way] ? later[way] : count - later[way];
        if ((uint64_t)cuts[way] * best_side < (uint64_t)cuts[best] * side) {
            best = way;
            best_side = side;
        }
    }
    return best;
}

/* Moves one side to the front, keeping the order within each, and returns its length. Only
 * reflections are odd, so only they cost a sign when they pass each other. */
static size_t split(const network *net, node *nodes, size_t count, bool *negative) {
    if (count < FEWEST_TO_SEARCH)
        return count / 2;
    unsigned middles[2];
    find_middles(net, nodes, count, middles);
    const unsigned way = choose_way(net, nodes, count, middles);
    if (way == IN_ORDER)
        return count / 2;
    size_t front = 0, back = 0;
    bool odd_at_back = false;
    for (size_t k = 0; k < count; k++) {
        const node x = nodes[k];
        if (x.plane[way] > middles[way]) {
            net->spare[back++] = x;
            odd_at_back ^= is_reflection(&x);
        } else {
            nodes[front++] = x;
            *negative ^= odd_at_back && is_reflection(&x);
        }
    }
    memcpy(nodes + front, net->spare, back * sizeof *nodes);
    return front;
}

/* Each level halves the count or a range of axes, so there are at most 56. */
static clifford_status contract(const network *net, spin_gaussian *out, node *nodes, size_t count) {
    if (count == 1)
        return form_of_node(net, out, nodes);
    bool negative = false;
    const size_t front = split(net, nodes, count, &negative);
    spin_gaussian a = {0}, b = {0};
    clifford_status status = contract(net, &a, nodes, front);
    if (!status)
        status = contract(net, &b, nodes + front, count - front);
    if (!status)
        status = spin_gaussian_join(net->work, out, &a, &b);
    if (!status && negative)
        out->scale.mantissa = -out->scale.mantissa;
    spin_gaussian_clear(&a);
    spin_gaussian_clear(&b);
    return status;
}

/* Only shears can overflow. */
static clifford_status check_form(const spin_gaussian *form) {
    for (size_t i = 0; i < form->count; i++)
        if (!clifford_all_finite(form->count - i - 1, form->pairs + i * form->count + i + 1))
            return CLIFFORD_OVERFLOW;
    return CLIFFORD_OK;
}

clifford_status spin_gaussian_from_factors(const clifford_algebra *algebra, spin_elimination *work,
                                           spin_gaussian *out, const spin_factors *factors) {
    const size_t count = factors->count;
    if (count == 0)
        return spin_gaussian_new(out, 0);
    node *nodes = count < UINT32_MAX / 2 ? calloc(2 * count, sizeof *nodes) : NULL;
    axis_trace *traces = calloc(algebra->n + 1, sizeof *traces);
    clifford_status status = CLIFFORD_NO_MEMORY;
    if (nodes && traces) {
        for (uint32_t k = 0; k < count; k++) {
            const uint16_t *plane = factors->items[k].plane;
            const uint32_t turns[] = {traces[plane[0]].next_turn, traces[plane[1]].next_turn};
            nodes[k] = (node){k, {turns[0], turns[1]}, {plane[0], plane[1]}};
            traces[plane[0]].next_turn = turns[0] + 1;
            traces[plane[1]].next_turn = turns[1] + 1;
        }
        const network net = {algebra, factors->items, work, nodes + count, traces};
        status = contract(&net, out, nodes, count);
    }
    free(nodes);
    free(traces);
    return status ? status : check_form(out);
}
