/* The Pfaffian form of a list of factors, with the sign of their product.
 *
 * Multiplying the factors into one form in order would cost O(n^2) each, or O(n^4) for the
 * factorisation of a matrix. This file uses nested dissection instead. Think of the factors as the
 * nodes of a network, in which each axis links the factors that touch it, one to the next. Any set
 * of nodes has a form, whose size is the number of its wires (see spin_wire). So the list is split
 * in two where that cuts few links, the form of each part is found in the same way, and the two are
 * joined. The network of a factorisation is a grid, in which a block of m factors has only O(sqrt
 * m) wires, and so the whole costs O(n^3). */
#include "spin/pfaffian/pfaffian_form.h"

#include <string.h>

/* A set of fewer factors than this is simply split into its earlier and its later half. Its forms
 * are small however it is split, so a search for the best way would not repay its cost. */
enum { FEWEST_TO_SEARCH = 7 };

/* A factor as a node: its index in the list, its two axes, and its position on each of them, which
 * is the number of earlier factors that touch that axis. */
typedef struct node {
    uint32_t index, position[2];
    uint16_t plane[2];
} node;

/* The ways to split a set: by whether a factor's lower axis is past the middle of the lower axes,
 * by the same for its upper axis, or by its place in the list. */
enum { BY_LOWER, BY_UPPER, IN_ORDER, WAYS };

/* What a pass over some nodes remembers about the last node that it saw on one axis. */
typedef struct axis_trace {
    uint32_t next_position; /* the position of the node that is linked to it */
    unsigned sides;         /* the side that it falls on: one bit for each way to split */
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

/* The form of one factor, c + b e_i e_j. That is c exp^((b / c) e_i e_j), unless it is a rotation
 * with |b| > |c|. Then it is b e_i e_j exp^(-(c / b) e_i e_j), which keeps the entry of A within 1.
 * A reflection is just its pivot blade. */
static clifford_status form_of_node(const network *net, spin_pfaffian_form *out, const node *x) {
    CLIFFORD_TRY(spin_pfaffian_form_new(out, is_reflection(x) ? 1 : 2));
    const spin_factor *factor = &net->items[x->index];
    const bool bivector_is_pivot =
        factor->kind == SPIN_ROTATION && fabs(factor->sine) > fabs(factor->cosine);
    int squares[2] = {0, 0};
    for (size_t k = 0; k < out->count; k++) {
        squares[k] = clifford_axis_square(net->algebra, x->plane[k] - 1U);
        out->wires[k] = (spin_wire){x->position[k], x->position[k], x->plane[k], (int8_t)squares[k],
                                    bivector_is_pivot || is_reflection(x)};
    }
    if (is_reflection(x))
        return CLIFFORD_OK;
    const double bivector = factor->sine * (squares[0] ? -squares[0] : squares[1]);
    out->scale.mantissa = bivector_is_pivot ? bivector : factor->cosine;
    out->pairs[1] = (bivector_is_pivot ? -factor->cosine : bivector) / out->scale.mantissa;
    return CLIFFORD_OK;
}

/* Finds the middle of the range of the nodes' lower axes, and that of their upper axes. Also resets
 * the traces of those axes for choose_way. */
static void find_middles(const network *net, const node *nodes, size_t count, unsigned *middles) {
    unsigned low[2] = {CLIFFORD_MAX_AXES, CLIFFORD_MAX_AXES}, high[2] = {0, 0};
    for (const node *x = nodes; x < nodes + count; x++)
        for (size_t end = 0; end < 2; end++) {
            low[end] = x->plane[end] < low[end] ? x->plane[end] : low[end];
            high[end] = x->plane[end] > high[end] ? x->plane[end] : high[end];
            net->traces[x->plane[end]].next_position = UINT32_MAX;
        }
    for (size_t end = 0; end < 2; end++)
        middles[end] = (low[end] + high[end]) / 2;
}

/* The way to split with the least ratio of links cut to factors on the smaller side. The ratio
 * favours parts of equal size. */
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
            crossed[end] = trace->next_position == x->position[end] ? trace->sides ^ sides : 0;
            *trace = (axis_trace){x->position[end] + 1, sides};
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

/* Splits the nodes in two: moves one part to the front, keeps the order within each part, and
 * returns the length of the front part. Wires count as separate axes, so nodes commute, except that
 * two reflections, which are odd, anticommute. Each such exchange toggles *negative. */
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

/* The form of a set of nodes. Each level of the recursion halves either the count, which is below
 * 2^32, or one of two ranges of at most 2^12 axes. So it is at most 32 + 12 + 12 levels deep. */
static clifford_status form_of_nodes(const network *net, spin_pfaffian_form *out, node *nodes,
                                     size_t count) {
    if (count == 1)
        return form_of_node(net, out, nodes);
    bool negative = false;
    const size_t front = split(net, nodes, count, &negative);
    SPIN_TEMPORARY_FORM spin_pfaffian_form a = {0}, b = {0};
    CLIFFORD_TRY(form_of_nodes(net, &a, nodes, front));
    CLIFFORD_TRY(form_of_nodes(net, &b, nodes + front, count - front));
    CLIFFORD_TRY(spin_pfaffian_form_join(net->work, out, &a, &b));
    out->scale.mantissa *= negative ? -1 : 1;
    return CLIFFORD_OK;
}

/* Checks that A is finite. Pivoting bounds the entries of non-null wires, so only shears can make
 * it overflow. */
static clifford_status check_form(const spin_pfaffian_form *form) {
    for (size_t i = 0; i < form->count; i++)
        if (!clifford_all_finite(form->count - i - 1, form->pairs + i * form->count + i + 1))
            return CLIFFORD_OVERFLOW;
    return CLIFFORD_OK;
}

clifford_status spin_pfaffian_form_from_factors(const clifford_algebra *algebra,
                                                spin_elimination *work, spin_pfaffian_form *out,
                                                const spin_factors *factors) {
    const size_t count = factors->count;
    if (count == 0)
        return spin_pfaffian_form_new(out, 0);
    CLIFFORD_SCRATCH node *nodes =
        count < UINT32_MAX / 2 ? clifford_zeros(2 * count, sizeof *nodes) : NULL;
    CLIFFORD_SCRATCH axis_trace *traces = clifford_zeros(algebra->n + 1, sizeof *traces);
    if (!nodes || !traces)
        return CLIFFORD_NO_MEMORY;
    for (uint32_t k = 0; k < count; k++) {
        const uint16_t *plane = factors->items[k].plane;
        const uint32_t positions[] = {traces[plane[0]].next_position,
                                      traces[plane[1]].next_position};
        nodes[k] = (node){k, {positions[0], positions[1]}, {plane[0], plane[1]}};
        traces[plane[0]].next_position = positions[0] + 1;
        traces[plane[1]].next_position = positions[1] + 1;
    }
    const network net = {algebra, factors->items, work, nodes + count, traces};
    CLIFFORD_TRY(form_of_nodes(&net, out, nodes, count));
    return check_form(out);
}
