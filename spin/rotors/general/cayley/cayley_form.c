/* Products, reverses, changes of pivot and norms of Cayley forms.
 *
 * Products and changes of pivot are built from one step, multiply_block. It rests on the fact that
 * an outer exponential times c + s e_i e_j is a multiple of another outer exponential. */
#include "spin/rotors/general/cayley/cayley_form.h"

#include <math.h>
#include <string.h>

/* The entries of T are the ratios of neighbouring coefficients to the pivot's. When one exceeds
 * this, that neighbour becomes the pivot. The margin above 1 keeps rounding from exchanging two
 * equal coefficients back and forth for ever. */
static const spin_wide pivot_slack = 1.25L;

clifford_status spin_cayley_new(const spin_space *space, spin_cayley_form *out) {
    *out = (spin_cayley_form){space, 1, 0, spin_matrices(space, 1)};
    return out->t ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
}

typedef struct plane {
    size_t i, j;
    int square_i, square_j;
} plane;

/* Multiplies the outer exponential of T from the left by cosine + sine e_i e_j. The product is a
 * number times the outer exponential of a new T. This stores the new T and returns the number. Only
 * the leading size axes of t, whose row length is n, take part. */
static spin_wide multiply_block(size_t size, size_t n, spin_wide *t, plane p, spin_wide cosine,
                                spin_wide sine) {
    const spin_wide entry = t[p.i * n + p.j], coupling = sine * p.square_i * p.square_j;
    const spin_wide scalar = cosine - coupling * entry;
    spin_bivector_add_wedge(size, n, t, p.i, p.j, coupling / scalar);
    for (size_t k = 0; k < size; k++) {
        const spin_wide u = t[p.i * n + k], v = t[p.j * n + k];
        if (k == p.i || k == p.j)
            continue;
        spin_bivector_set(n, t, p.i, k, (cosine * u + sine * p.square_j * v) / scalar);
        spin_bivector_set(n, t, p.j, k, (cosine * v - sine * p.square_i * u) / scalar);
    }
    spin_bivector_set(n, t, p.i, p.j, (cosine * entry + sine) / scalar);
    return scalar;
}

/* Multiplies in cosine + sine e_i e_j between the pivot and the outer exponential. With exchange,
 * the factor is first written as e_i e_j (sine - cosine e_i^2 e_j^2 e_i e_j), and the leading e_i
 * e_j joins the pivot. */
static void insert_plane_factor(spin_cayley_form *x, size_t i, size_t j, spin_wide cosine,
                                spin_wide sine, bool exchange) {
    const spin_space *space = x->space;
    const plane p = {i, j, space->square[i], space->square[j]};
    if (!exchange) {
        x->scale *= multiply_block(space->n, space->n, x->t, p, cosine, sine);
        return;
    }
    x->scale *=
        multiply_block(space->n, space->n, x->t, p, sine, -cosine * p.square_i * p.square_j) *
        spin_space_sign(space, x->pivot, spin_axis(i) | spin_axis(j));
    x->pivot ^= spin_axis(i) | spin_axis(j);
}

void spin_cayley_exchange(spin_cayley_form *x, size_t i, size_t j) {
    insert_plane_factor(x, i, j, 1, 0, true);
}

static void improve_pivot(spin_cayley_form *x) {
    size_t i, j;
    while (isnormal(x->scale) && spin_bivector_largest(x->space, x->t, &i, &j) > pivot_slack)
        spin_cayley_exchange(x, i, j);
}

/* The sign s in e_i e_j e_pivot = s e_pivot e_i e_j. */
static int passing_sign(spin_axes pivot, size_t i, size_t j) {
    return (pivot >> i ^ pivot >> j) & 1 ? -1 : 1;
}

void spin_cayley_multiply_plane(spin_cayley_form *x, size_t i, size_t j, spin_wide cosine,
                                spin_wide sine) {
    const int squares = x->space->square[i] * x->space->square[j];
    const spin_wide entry = x->t[i * x->space->n + j];
    /* The pivot is exchanged in the same step if the product's coefficient is larger there, since
     * the coefficient of the old pivot may become zero. */
    sine *= passing_sign(x->pivot, i, j);
    insert_plane_factor(x, i, j, cosine, sine,
                        squares &&
                            fabsl(cosine * entry + sine) > fabsl(cosine - sine * squares * entry));
    improve_pivot(x);
}

void spin_cayley_reverse(spin_cayley_form *x) {
    const size_t n = x->space->n;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            x->t[i * n + j] *= -passing_sign(x->pivot, i, j);
    if (clifford_blade_grade(x->pivot) & 2)
        x->scale = -x->scale;
}

/* ---- The product ----
 *
 * A geometric product can be written with outer products alone. Give each non-null axis e_i two
 * auxiliary axes a_i and b_i, and let f(e + a) be f with every e_i replaced by e_i + a_i. Then the
 * product fg is the coefficient of the blade of all the auxiliary axes in
 *
 *     f(e + a) ^ g(e + b) ^ (the product over i of e_i^2 + a_i b_i).
 *
 * If f and g are outer exponentials, then so is this, over as many as 3n axes. Exchanging every
 * auxiliary axis into the pivot leaves the wanted coefficient as a form over the first n axes. */

/* Each axis brings at most two auxiliary ones. */
enum { MAX_EXTENDED = 3 * CLIFFORD_MAX_BLADE_AXES };

/* A Cayley form over the real and auxiliary axes, which are too many for a bit set. */
typedef struct extended {
    size_t n;
    spin_wide scale, *t;
    int square[MAX_EXTENDED];
    bool in_pivot[MAX_EXTENDED];
} extended;

/* Builds the outer exponential described above. The auxiliary axes of i are copy[i] and copy[i] +
 * 1. */
static void extend(extended *e, const spin_cayley_form *a, const spin_cayley_form *b) {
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
        spin_bivector_set(e->n, e->t, next, next + 1, space->square[i]);
        e->scale *= space->square[i];
        next += 2;
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            const spin_wide left = a->t[i * n + j] * passing_sign(b->pivot, i, j);
            const spin_wide factors[2] = {left, b->t[i * n + j]};
            e->t[i * e->n + j] = factors[0] + factors[1];
            for (size_t side = 0; side < 2 && space->square[j]; side++) {
                spin_bivector_set(e->n, e->t, i, copy[j] + side, factors[side]);
                if (space->square[i])
                    e->t[(copy[i] + side) * e->n + copy[j] + side] = factors[side];
            }
        }
}

/* Exchanges the auxiliary axis `last` into the pivot. An exchange takes two axes and divides by
 * their entry of T, so the partner is the one with the largest entry. Axes below `kept` are the
 * real ones. */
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
    e->scale *= multiply_block(last + 1, e->n, e->t, (plane){partner, last, square, 1}, 0, -square);
    for (size_t k = partner + 1; k < last; k++)
        if (e->in_pivot[k])
            e->scale = -e->scale;
    if (e->in_pivot[partner])
        e->scale *= square;
    e->in_pivot[partner] = !e->in_pivot[partner];
    for (size_t k = 0; k < last && partner >= kept; k++)
        spin_bivector_set(e->n, e->t, partner, k, 0);
}

clifford_status spin_cayley_product(spin_cayley_form *out, const spin_cayley_form *a,
                                    const spin_cayley_form *b) {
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

/* ---- Distances and norms ---- */

/* Rewrites x with the given pivot. If the coefficient of that blade is zero, this is impossible and
 * x is left with some other pivot. */
static void set_pivot(spin_cayley_form *x, spin_axes pivot) {
    /* spin_bivector_largest skips null axes. Marking as null the axes in which the pivots agree
     * therefore makes it search only those that still differ. */
    spin_space differing = *x->space;
    while (x->pivot != pivot) {
        size_t i, j;
        for (size_t k = 0; k < differing.n; k++)
            differing.square[k] = ((x->pivot ^ pivot) & spin_axis(k)) != 0;
        if (spin_bivector_largest(&differing, x->t, &i, &j) == 0)
            return;
        spin_cayley_exchange(x, i, j);
    }
}

spin_wide spin_cayley_align(spin_cayley_form *x, const spin_cayley_form *model) {
    const spin_space *space = x->space;
    const size_t n = space->n;
    set_pivot(x, model->pivot);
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

/* Over the non-null axes, the size is scale^2 det(1 + T), and the norm is scale^2 det(1 + TG) times
 * the norm of the pivot. */
clifford_status spin_cayley_norms(const spin_cayley_form *x, spin_norms *out) {
    const spin_space non_null = spin_subspace(x->space, x->space->all & ~x->space->null);
    const spin_pool mark = *non_null.pool;
    spin_wide *plain = spin_take_block(&non_null, x->space, x->t);
    spin_wide *with_metric = plain ? spin_matrices(&non_null, 1) : NULL;
    if (!with_metric)
        return CLIFFORD_NO_MEMORY;
    spin_times_metric(&non_null, with_metric, 1, plain);
    spin_add_identity(non_null.n, plain, 1);
    spin_add_identity(non_null.n, with_metric, 1);
    const int sign = clifford_blade_is_odd(x->pivot & x->space->negative) ? -1 : 1;
    out->norm = sign * x->scale * x->scale * spin_determinant(non_null.n, with_metric);
    out->size = x->scale * x->scale * spin_determinant(non_null.n, plain);
    out->rounding = clifford_norm_rounding(non_null.n) * out->size;
    return spin_pool_rewind(non_null.pool, mark, CLIFFORD_OK);
}
