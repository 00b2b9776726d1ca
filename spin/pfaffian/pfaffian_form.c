/* The product of two Pfaffian forms, and the coefficient of one blade in a form.
 *
 * Each sets up an antisymmetric matrix with hidden variables, and leaves the arithmetic to
 * spin_eliminate. The work here is to place the entries and to keep track of the sign.
 * pfaffian_form.h explains the terms. */
#include "spin/pfaffian/pfaffian_form.h"

#include <stdlib.h>

clifford_status spin_pfaffian_form_new(spin_pfaffian_form *out, size_t count) {
    double *pairs = malloc((count * count + 1) * sizeof *pairs + count * sizeof(spin_wire));
    if (!pairs)
        return CLIFFORD_NO_MEMORY;
    *out = (spin_pfaffian_form){{1, 0}, count, pairs, (void *)(pairs + count * count)};
    return CLIFFORD_OK;
}

clifford_status spin_pfaffian_form_on_axes(const clifford_algebra *algebra,
                                           spin_pfaffian_form *out) {
    const clifford_status status = spin_pfaffian_form_new(out, algebra->n);
    for (size_t k = 0; !status && k < algebra->n; k++)
        out->wires[k] = (spin_wire){.axis = (uint16_t)(k + 1),
                                    .square = (int8_t)clifford_axis_square(algebra, k)};
    return status;
}

void spin_pfaffian_form_clear(spin_pfaffian_form *form) {
    free(form->pairs);
    *form = (spin_pfaffian_form){0};
}

/* ---- Products ---- */

/* The least pivot entry that a product accepts. A pivot is near 1 unless boosts undo each other,
 * and its rounding is about 1e-16, so one of this size has about five correct digits. Below it the
 * product is CLIFFORD_PRECISION_LOST. */
static const double LEAST_PIVOT = 1e-11;

/* The two forms of a product. Their wires are numbered in one sequence, with those of a first. */
typedef struct operands {
    const spin_pfaffian_form *a, *b;
    size_t count;
} operands;

static const spin_wire *wire_of(const operands *both, size_t number) {
    return number < both->a->count ? &both->a->wires[number]
                                   : &both->b->wires[number - both->a->count];
}

static bool precedes(const spin_wire *x, const spin_wire *y) {
    return x->axis != y->axis ? x->axis < y->axis : x->first < y->first;
}

/* Whether the wire y continues the wire x. The place where it does is called a joint. */
static bool meets(const spin_wire *x, const spin_wire *y) {
    return x->axis == y->axis && (!x->square || x->last + 1 == y->first);
}

/* Counts the joints. Those that are not on a null axis are also counted as hidden joints, since
 * each adds two hidden variables. */
static void count_joints(const operands *both, size_t *joints, size_t *hidden_joints) {
    const spin_pfaffian_form *a = both->a, *b = both->b;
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

/* Lists the numbers of all wires in sorted order. Returns the sign that the product of the two
 * pivot blades gets when its wires are put in that order. */
static int sort_wires(const operands *both, size_t *order) {
    const spin_pfaffian_form *a = both->a, *b = both->b;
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

/* Adds the entries for one joint, extends the joined wire over the later one, and returns the sign
 * that this gives the product.
 *
 * Take one axis of square s, and write it as the anticommuting variable x in the earlier operand f,
 * as y in the later operand g, and as z in the result. The geometric product of f and g is then the
 * coefficient of xy in
 *
 *     s exp^(s (xy - xz + yz)) f(x) g(y).
 *
 * So a joint adds three entries, and hides the variables x and y, which are the rows x and x + 1.
 * If the later pivot blade has the axis, that axis must first be moved to the left past f, which
 * negates x. */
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

/* Fills in out's wires and adds all the joints. Sets variable[k] to the row of the matrix that
 * belongs to wire k of the operands. Returns the product of the joints' signs. */
static int connect(spin_elimination *work, spin_pfaffian_form *out, const operands *both,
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
        /* Where several wires meet in a chain, the result z of one joint is the x of the next. */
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

/* Adds a value to the entry (i, j) of the antisymmetric matrix, of which the upper half is
 * stored. */
static void add_pair(spin_elimination *work, size_t i, size_t j, double value) {
    if (i < j)
        work->pairs[i * work->size + j] += value;
    else
        work->pairs[j * work->size + i] -= value;
}

/* Adds an operand's matrix A at the rows of its variables, and multiplies out's scale by its
 * own. */
static void add_form(spin_elimination *work, spin_pfaffian_form *out,
                     const spin_pfaffian_form *form, const size_t *variable) {
    for (size_t i = 0; i < form->count; i++)
        for (size_t j = i + 1; j < form->count; j++)
            add_pair(work, variable[i], variable[j], form->pairs[i * form->count + j]);
    spin_scaled_times(&out->scale, form->scale.mantissa);
    out->scale.exponent += form->scale.exponent;
}

clifford_status spin_pfaffian_form_join(spin_elimination *work, spin_pfaffian_form *out,
                                        const spin_pfaffian_form *a, const spin_pfaffian_form *b) {
    const operands both = {a, b, a->count + b->count};
    size_t joints = 0, hidden_joints = 0;
    count_joints(&both, &joints, &hidden_joints);
    CLIFFORD_TRY(spin_elimination_reserve(work, both.count + hidden_joints));
    CLIFFORD_TRY(spin_pfaffian_form_new(out, both.count - joints));
    spin_elimination_start(work, 2 * hidden_joints, out->count);
    size_t *order = work->spare, *variable = order + both.count;
    out->scale.mantissa = sort_wires(&both, order);
    out->scale.mantissa *= connect(work, out, &both, order, variable);
    add_form(work, out, a, variable);
    add_form(work, out, b, variable + a->count);
    clifford_status status = spin_eliminate(work, out);
    return !status && work->least_pivot < LEAST_PIVOT ? CLIFFORD_PRECISION_LOST : status;
}

/* ---- Coefficients ---- */

static double pair_of(const spin_pfaffian_form *form, size_t i, size_t j) {
    return i < j ? form->pairs[i * form->count + j] : -form->pairs[j * form->count + i];
}

/* The versor's term in a blade comes from the term of exp^ in the blade C for which e_S e_C = sign
 * e_blade. Lists the wires of C, which are those in just one of S and the blade. Returns the sign,
 * or 0 if the blade has an axis that the form lacks. */
static int wires_from_pivot(const spin_pfaffian_form *form, spin_blade blade, size_t *chosen,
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

/* Scales the row and column of a null wire by a power of two, so that its entries against non-null
 * wires are below 1, and makes up for that in the scale. These entries are as large as the shears.
 * Left so, they would be chosen for every pivot, and their rounding would swamp the other
 * entries. */
static void balance_null_wire(spin_elimination *work, spin_scaled *scale,
                              const spin_pfaffian_form *form, const size_t *chosen,
                              size_t variable) {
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

clifford_status spin_pfaffian_form_restrict(spin_elimination *work, spin_pfaffian_form *out,
                                            const spin_pfaffian_form *form, spin_blade blade,
                                            bool keep_null) {
    CLIFFORD_TRY(spin_elimination_reserve(work, form->count));
    size_t *chosen = work->spare, hidden = 0, kept = 0;
    const int sign = wires_from_pivot(form, blade, chosen, &hidden);
    const bool is_zero = !sign || hidden % 2;
    if (is_zero)
        hidden = 0;
    for (size_t k = 0; keep_null && k < form->count; k++)
        if (!form->wires[k].square)
            chosen[hidden + kept++] = k;
    CLIFFORD_TRY(spin_pfaffian_form_new(out, kept));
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
            balance_null_wire(work, &out->scale, form, chosen, k);
    return spin_eliminate(work, out);
}
