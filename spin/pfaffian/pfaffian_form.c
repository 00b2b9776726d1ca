/* Products and coefficients of Gaussian forms. */
#include "spin/pfaffian/pfaffian_form.h"

#include <stdlib.h>

clifford_status spin_gaussian_new(spin_gaussian *out, size_t count) {
    double *pairs = malloc((count * count + 1) * sizeof *pairs + count * sizeof(spin_wire));
    if (!pairs)
        return CLIFFORD_NO_MEMORY;
    *out = (spin_gaussian){{1, 0}, count, pairs, (void *)(pairs + count * count)};
    return CLIFFORD_OK;
}

void spin_gaussian_clear(spin_gaussian *form) {
    free(form->pairs);
    *form = (spin_gaussian){0};
}

/* ---- Products ---- */

/* A pivot of a product is near 1 unless boosts cancel. This one leaves about five digits. */
static const double LEAST_PIVOT = 1e-11;

/* The wires of two forms are numbered through, a's first. */
typedef struct operands {
    const spin_gaussian *a, *b;
    size_t count;
} operands;

static const spin_wire *wire_of(const operands *both, size_t number) {
    return number < both->a->count ? &both->a->wires[number]
                                   : &both->b->wires[number - both->a->count];
}

static bool precedes(const spin_wire *x, const spin_wire *y) {
    return x->axis != y->axis ? x->axis < y->axis : x->first < y->first;
}

static bool meets(const spin_wire *x, const spin_wire *y) {
    return x->axis == y->axis && (!x->square || x->last + 1 == y->first);
}

/* Counts the joints, and of them those that are not on a null axis. */
static void count_joints(const operands *both, size_t *joints, size_t *hidden_joints) {
    const spin_gaussian *a = both->a, *b = both->b;
    const spin_wire *before = NULL;
    for (size_t i = 0, j = 0; i + j < both->count;) {
        const bool from_a = j == b->count || (i < a->count && precedes(a->wires + i, b->wires + j));
        const spin_wire *wire = from_a ? &a->wires[i++] : &b->wires[j++];
        if (before && meets(before, wire)) {
            ++*joints;
            *hidden_joints += wire->square != 0;
        }
        before = wire;
    }
}

/* Sorts the wires' numbers, and returns the sign of sorting the two pivot blades into one. */
static int sort_wires(const operands *both, size_t *order) {
    const spin_gaussian *a = both->a, *b = both->b;
    bool odd = false, odd_from_b = false;
    for (size_t i = 0, j = 0; i + j < both->count;) {
        if (j == b->count || (i < a->count && precedes(a->wires + i, b->wires + j))) {
            odd ^= odd_from_b && a->wires[i].in_pivot;
            order[i + j] = i;
            i++;
        } else {
            odd_from_b ^= b->wires[j].in_pivot;
            order[i + j] = a->count + j;
            j++;
        }
    }
    return odd ? -1 : 1;
}

/* On one axis of square s, the geometric product of f(x) and g(y) is the term in xy of
 * s exp^(s (xy - xz + yz)) f(x) g(y), as a function of z. So a joint hides x and y = x + 1. An axis
 * in the later pivot blade has to pass f first, which negates x. Returns the sign. */
static int add_joint(spin_elimination *work, size_t x, size_t z, spin_wire *joined,
                     const spin_wire *later) {
    const int square = joined->square > 0 ? 1 : -1, signed_x = later->in_pivot ? -square : square;
    const bool axis_twice = joined->in_pivot && later->in_pivot;
    work->pairs[x * work->size + x + 1] = signed_x;
    work->pairs[x * work->size + z] = -signed_x;
    work->pairs[(x + 1) * work->size + z] = square;
    joined->last = later->last;
    joined->in_pivot ^= later->in_pivot;
    return axis_twice ? signed_x * square : signed_x;
}

/* Fills out's wires, gives each of the operands' wires its variable, and returns the sign. */
static int connect(spin_elimination *work, spin_gaussian *out, const operands *both,
                   const size_t *order, size_t *variable) {
    int sign = 1;
    for (size_t k = 0, result = 0, x = 0; k < both->count; result++) {
        size_t end = k + 1;
        while (end < both->count && meets(wire_of(both, order[end - 1]), wire_of(both, order[end])))
            end++;
        spin_wire *joined = &out->wires[result];
        *joined = *wire_of(both, order[k]);
        const size_t visible = work->hidden + result;
        const bool hides = joined->square && end > k + 1;
        variable[order[k]] = hides ? x : visible;
        /* Along a chain of joints, each one's z is the next one's x. */
        for (k++; k < end; k++) {
            variable[order[k]] = hides ? x + 1 : visible;
            if (hides) {
                sign *= add_joint(work, x, k + 1 < end ? x + 2 : visible, joined,
                                  wire_of(both, order[k]));
                x += 2;
            }
        }
    }
    return sign;
}

static void add_pair(spin_elimination *work, size_t i, size_t j, double value) {
    if (i < j)
        work->pairs[i * work->size + j] += value;
    else
        work->pairs[j * work->size + i] -= value;
}

static void add_form(spin_elimination *work, spin_gaussian *out, const spin_gaussian *form,
                     const size_t *variable) {
    for (size_t i = 0; i < form->count; i++)
        for (size_t j = i + 1; j < form->count; j++)
            add_pair(work, variable[i], variable[j], form->pairs[i * form->count + j]);
    spin_scaled_times(&out->scale, form->scale.mantissa);
    out->scale.exponent += form->scale.exponent;
}

clifford_status spin_gaussian_join(spin_elimination *work, spin_gaussian *out,
                                   const spin_gaussian *a, const spin_gaussian *b) {
    const operands both = {a, b, a->count + b->count};
    size_t joints = 0, hidden_joints = 0;
    count_joints(&both, &joints, &hidden_joints);
    clifford_status status = spin_elimination_reserve(work, both.count + hidden_joints);
    if (status || (status = spin_gaussian_new(out, both.count - joints)))
        return status;
    spin_elimination_start(work, 2 * hidden_joints, out->count);
    size_t *order = work->spare, *variable = order + both.count;
    out->scale.mantissa = sort_wires(&both, order);
    out->scale.mantissa *= connect(work, out, &both, order, variable);
    add_form(work, out, a, variable);
    add_form(work, out, b, variable + a->count);
    return spin_eliminate(work, out) < LEAST_PIVOT ? CLIFFORD_PRECISION_LOST : CLIFFORD_OK;
}

/* ---- Coefficients ---- */

static double pair_of(const spin_gaussian *form, size_t i, size_t j) {
    return i < j ? form->pairs[i * form->count + j] : -form->pairs[j * form->count + i];
}

/* Lists the wires of the C with e_S e_C = sign e_blade. Returns the sign, or 0 if the blade has an
 * axis that the form lacks. */
static int wires_from_pivot(const spin_gaussian *form, spin_blade blade, size_t *chosen,
                            size_t *count) {
    size_t found = 0;
    bool odd = false;
    for (size_t k = 0; k < form->count; k++) {
        const spin_wire *wire = &form->wires[k];
        const bool in_blade = found < blade.grade && blade.axes[found] == wire->axis;
        found += in_blade;
        odd ^= wire->in_pivot && (*count % 2 != (!in_blade && wire->square < 0));
        if (in_blade != wire->in_pivot)
            chosen[(*count)++] = k;
    }
    return found < blade.grade ? 0 : odd ? -1 : 1;
}

/* A null wire's row is as large as its shears. Scales it to that of the others, or it would draw
 * every pivot and swamp them. */
static void balance(spin_elimination *work, spin_scaled *scale, const spin_gaussian *form,
                    const size_t *chosen, size_t variable) {
    double largest = 0;
    for (size_t j = 0; j < work->hidden; j++)
        if (form->wires[chosen[j]].square)
            largest = fmax(largest, fabs(pair_of(form, chosen[variable], chosen[j])));
    int exponent;
    (void)frexp(largest, &exponent);
    scale->exponent += exponent;
    for (size_t j = 0; j < work->size; j++) {
        double *value =
            &work->pairs[j < variable ? j * work->size + variable : variable * work->size + j];
        *value = ldexp(*value, -exponent);
    }
}

clifford_status spin_gaussian_restrict(spin_elimination *work, spin_gaussian *out,
                                       const spin_gaussian *form, spin_blade blade,
                                       bool keep_null) {
    clifford_status status = spin_elimination_reserve(work, form->count);
    if (status)
        return status;
    size_t *chosen = work->spare, hidden = 0, kept = 0;
    const int sign = wires_from_pivot(form, blade, chosen, &hidden);
    const bool is_zero = !sign || hidden % 2;
    if (is_zero)
        hidden = 0;
    for (size_t k = 0; keep_null && k < form->count; k++)
        if (!form->wires[k].square)
            chosen[hidden + kept++] = k;
    status = spin_gaussian_new(out, kept);
    if (status)
        return status;
    out->scale = form->scale;
    out->scale.mantissa *= is_zero ? 0 : sign;
    for (size_t k = 0; k < kept; k++)
        out->wires[k] = form->wires[chosen[hidden + k]];
    spin_elimination_start(work, hidden, kept);
    for (size_t i = 0; i < work->size; i++)
        for (size_t j = i + 1; j < work->size; j++)
            work->pairs[i * work->size + j] = pair_of(form, chosen[i], chosen[j]);
    for (size_t k = 0; k < hidden; k++)
        if (!form->wires[chosen[k]].square)
            balance(work, &out->scale, form, chosen, k);
    spin_eliminate(work, out);
    return CLIFFORD_OK;
}
