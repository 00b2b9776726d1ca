/* Arithmetic on Cayley forms. All of it is one step: multiplying by an element of a plane. */
#include "spin/cayley/cayley_form.h"

#include <math.h>
#include <string.h>

/* A pivot is exchanged for a coefficient this much larger. */
static const spin_wide pivot_slack = 1.25L;

clifford_status spin_form_new(const spin_space *space, spin_form *out) {
    *out = (spin_form){space, 1, 0, spin_matrices(space, 1)};
    return out->t ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
}

typedef struct plane {
    size_t i, j;
    int square_i, square_j;
} plane;

/* Multiplies the outer exponential of the leading block of t by cosine + sine e_i e_j. That gives
 * a multiple of another one, and the multiplier is returned. */
static spin_wide turn_block(size_t size, size_t n, spin_wide *t, plane p, spin_wide cosine,
                            spin_wide sine) {
    const spin_wide entry = t[p.i * n + p.j], coupling = sine * p.square_i * p.square_j;
    const spin_wide scalar = cosine - coupling * entry;
    spin_skew_update(size, n, t, p.i, p.j, coupling / scalar);
    for (size_t k = 0; k < size; k++) {
        const spin_wide u = t[p.i * n + k], v = t[p.j * n + k];
        if (k == p.i || k == p.j)
            continue;
        spin_skew_set(n, t, p.i, k, (cosine * u + sine * p.square_j * v) / scalar);
        spin_skew_set(n, t, p.j, k, (cosine * v - sine * p.square_i * u) / scalar);
    }
    spin_skew_set(n, t, p.i, p.j, (cosine * entry + sine) / scalar);
    return scalar;
}

/* Puts cosine + sine e_i e_j between the pivot and the rest, and takes e_i e_j out of it into the
 * pivot if asked to. */
static void insert_turn(spin_form *x, size_t i, size_t j, spin_wide cosine, spin_wide sine,
                        bool exchange) {
    const spin_space *space = x->space;
    const plane p = {i, j, space->square[i], space->square[j]};
    if (!exchange) {
        x->scale *= turn_block(space->n, space->n, x->t, p, cosine, sine);
        return;
    }
    x->scale *= turn_block(space->n, space->n, x->t, p, sine, -cosine * p.square_i * p.square_j) *
                spin_space_sign(space, x->pivot, spin_axis(i) | spin_axis(j));
    x->pivot ^= spin_axis(i) | spin_axis(j);
}

void spin_form_exchange(spin_form *x, size_t i, size_t j) {
    insert_turn(x, i, j, 1, 0, true);
}

static void improve_pivot(spin_form *x) {
    size_t i, j;
    while (isnormal(x->scale) && spin_skew_largest(x->space, x->t, &i, &j) > pivot_slack)
        spin_form_exchange(x, i, j);
}

/* The sign that e_i e_j takes on in passing the pivot. */
static int passing_sign(spin_axes pivot, size_t i, size_t j) {
    return (pivot >> i ^ pivot >> j) & 1 ? -1 : 1;
}

void spin_form_turn(spin_form *x, size_t i, size_t j, spin_wide cosine, spin_wide sine) {
    const int squares = x->space->square[i] * x->space->square[j];
    const spin_wide entry = x->t[i * x->space->n + j];
    sine *= passing_sign(x->pivot, i, j);
    insert_turn(x, i, j, cosine, sine,
                squares && fabsl(cosine * entry + sine) > fabsl(cosine - sine * squares * entry));
    improve_pivot(x);
}

void spin_form_reverse(spin_form *x) {
    const size_t n = x->space->n;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            x->t[i * n + j] *= -passing_sign(x->pivot, i, j);
    if (clifford_blade_grade(x->pivot) & 2)
        x->scale = -x->scale;
}

/* ---- The product ----
 *
 * The geometric product of f(x) and g(x) is the coefficient of all the a_i b_i in
 * f(x + a) ^ g(x + b) ^ prod_i (e_i^2 + a_i b_i), with two new axes a_i, b_i for each axis that is
 * not null. That is an outer exponential too, and the coefficient is what remains once every new
 * axis has been exchanged into the pivot. */

enum { MAX_EXTENDED = 3 * CLIFFORD_MAX_BLADE_AXES };

typedef struct extended {
    size_t n;
    spin_wide scale, *t;
    int square[MAX_EXTENDED];
    bool in_pivot[MAX_EXTENDED];
} extended;

static void extend(extended *e, const spin_form *a, const spin_form *b) {
    const spin_space *space = a->space;
    const size_t n = space->n;
    size_t copy[CLIFFORD_MAX_BLADE_AXES];
    e->scale = a->scale * b->scale * spin_space_sign(space, a->pivot, b->pivot);
    for (size_t i = 0, next = n; i < n; i++) {
        e->square[i] = space->square[i];
        e->in_pivot[i] = (a->pivot ^ b->pivot) >> i & 1;
        copy[i] = next;
        if (!space->square[i])
            continue;
        e->square[next] = e->square[next + 1] = 1;
        spin_skew_set(e->n, e->t, next, next + 1, space->square[i]);
        e->scale *= space->square[i];
        next += 2;
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            const spin_wide left = a->t[i * n + j] * passing_sign(b->pivot, i, j);
            const spin_wide factors[2] = {left, b->t[i * n + j]};
            e->t[i * e->n + j] = factors[0] + factors[1];
            for (size_t side = 0; side < 2 && space->square[j]; side++) {
                spin_skew_set(e->n, e->t, i, copy[j] + side, factors[side]);
                if (space->square[i])
                    e->t[(copy[i] + side) * e->n + copy[j] + side] = factors[side];
            }
        }
}

/* Exchanges the last axis that is not yet in the pivot, with the partner that is most stable. */
static void eliminate(extended *e, size_t last, size_t kept) {
    const spin_wide *row = e->t + last * e->n;
    size_t partner = last;
    for (size_t k = last; k-- > 0;)
        if (e->square[k] && fabsl(row[k]) > fabsl(row[partner]))
            partner = k;
    if (partner == last) {
        e->scale = 0;
        return;
    }
    const int square = e->square[partner];
    e->scale *= turn_block(last + 1, e->n, e->t, (plane){partner, last, square, 1}, 0, -square);
    for (size_t k = partner + 1; k < last; k++)
        if (e->in_pivot[k])
            e->scale = -e->scale;
    if (e->in_pivot[partner])
        e->scale *= square;
    e->in_pivot[partner] = !e->in_pivot[partner];
    for (size_t k = 0; k < last && partner >= kept; k++)
        spin_skew_set(e->n, e->t, partner, k, 0);
}

clifford_status spin_form_product(spin_form *out, const spin_form *a, const spin_form *b) {
    const spin_space *space = a->space;
    const size_t n = space->n;
    const spin_pool mark = *space->pool;
    extended e = {.n = 3 * n - 2 * (size_t)clifford_blade_grade(space->null)};
    if (!(e.t = spin_pool_take(space->pool, e.n * e.n, sizeof *e.t)))
        return CLIFFORD_NO_MEMORY;
    extend(&e, a, b);
    for (size_t last = e.n; last-- > n;)
        if (!e.in_pivot[last])
            eliminate(&e, last, n);
    out->scale = e.scale;
    out->pivot = 0;
    for (size_t i = 0; i < n; i++) {
        out->pivot |= (spin_axes)e.in_pivot[i] << i;
        memcpy(out->t + i * n, e.t + i * e.n, n * sizeof *e.t);
    }
    improve_pivot(out);
    return spin_pool_rewind(space->pool, mark,
                            isinf(out->scale)      ? CLIFFORD_OVERFLOW
                            : isnormal(out->scale) ? CLIFFORD_OK
                                                   : CLIFFORD_PRECISION_LOST);
}

/* ---- Measuring ---- */

void spin_form_set_pivot(spin_form *x, spin_axes pivot) {
    spin_space differing = *x->space;
    while (x->pivot != pivot) {
        size_t i, j;
        for (size_t k = 0; k < differing.n; k++)
            differing.square[k] = ((x->pivot ^ pivot) & spin_axis(k)) != 0;
        if (spin_skew_largest(&differing, x->t, &i, &j) == 0)
            return;
        spin_form_exchange(x, i, j);
    }
}

spin_wide spin_form_align(spin_form *x, const spin_form *model) {
    const spin_space *space = x->space;
    const size_t n = space->n;
    spin_form_set_pivot(x, model->pivot);
    if (x->pivot != model->pivot)
        return INFINITY;
    spin_wide gaps[2] = {fabsl(x->scale / model->scale) - 1, 0};
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n && space->square[i]; j++) {
            gaps[1] = x->t[i * n + j] - model->t[i * n + j];
            gaps[0] = spin_largest(2, gaps);
        }
    return spin_largest(2, gaps);
}

clifford_status spin_form_norms(const spin_form *x, spin_norms *out) {
    const spin_space regular = spin_subspace(x->space, x->space->all & ~x->space->null);
    const spin_pool mark = *regular.pool;
    spin_wide *plain = spin_gather(&regular, x->space, x->t);
    spin_wide *with_metric = plain ? spin_matrices(&regular, 1) : NULL;
    if (!with_metric)
        return CLIFFORD_NO_MEMORY;
    spin_times_metric(&regular, with_metric, 1, plain);
    spin_add_identity(regular.n, plain, 1);
    spin_add_identity(regular.n, with_metric, 1);
    const int sign = clifford_blade_is_odd(x->pivot & x->space->negative) ? -1 : 1;
    out->norm = sign * x->scale * x->scale * spin_determinant(regular.n, with_metric);
    out->size = x->scale * x->scale * spin_determinant(regular.n, plain);
    out->rounding = 8.0L * (regular.n + 1) * DBL_EPSILON * out->size;
    return spin_pool_rewind(regular.pool, mark, CLIFFORD_OK);
}
