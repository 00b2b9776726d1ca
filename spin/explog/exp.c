/* The exponential of a bivector, as a rotor or as its matrix. Each set of linked axes is taken
 * alone: in closed form if it holds one plane, and else by scaling and squaring. */
#include "spin/cayley/balance.h"

#include <math.h>
#include <string.h>

/* Past the first number of squarings, a second run from a nudged bivector checks the result. */
enum { TRUSTED_SQUARINGS = 8, MAX_SQUARINGS = 48, TAYLOR_TERMS = 16 };
static const spin_wide nudge = 1 + 4 * LDBL_EPSILON;

/* exp(b) = cosine + ratio b */
typedef struct closed_form {
    spin_wide cosine, ratio;
} closed_form;

static clifford_status find_closed_form(const spin_space *space, closed_form *out,
                                        const spin_wide *b) {
    const spin_wide square = spin_skew_square(space, b), angle = sqrtl(fabsl(square));
    size_t i, j;
    if (square == 0)
        *out = (closed_form){1, 1};
    else if (square < 0)
        *out = (closed_form){cosl(angle), sinl(angle) / angle};
    else
        *out = (closed_form){coshl(angle), sinhl(angle) / angle};
    if (!isfinite(out->cosine))
        return CLIFFORD_OVERFLOW;
    /* The angle of a single term is exact; any other has been rounded. */
    const bool rounded = space->n > 2 && (spin_skew_largest(space, b, &i, &j) != angle ||
                                          spin_regular_norm(space, b) != angle);
    return rounded && angle * LDBL_EPSILON > SPIN_VERIFIED ? CLIFFORD_PRECISION_LOST : CLIFFORD_OK;
}

static int count_squarings(const spin_space *space, const spin_wide *b) {
    const spin_wide excess = spin_regular_norm(space, b) / SPIN_SERIES_RADIUS;
    return excess > 1 ? (int)fminl(logbl(excess), MAX_SQUARINGS) + 1 : 0;
}

/* ---- As a rotor ---- */

static clifford_status simple_rotor(spin_form *out, const spin_wide *b) {
    const size_t n = out->space->n;
    closed_form form;
    const clifford_status status = find_closed_form(out->space, &form, b);
    if (status)
        return status;
    out->scale = form.cosine;
    spin_add_multiple(n * n, out->t, form.ratio / form.cosine, b);
    size_t i, j;
    if (spin_skew_largest(out->space, out->t, &i, &j) <= 1)
        return CLIFFORD_OK;
    spin_form_exchange(out, i, j);
    /* Away from the pivot, T now holds the rotor's terms of grade 4, which are zero. */
    for (size_t k = 0; k < n; k++)
        for (size_t l = 0; l < n; l++)
            if (!(out->pivot & (spin_axis(k) | spin_axis(l))))
                out->t[k * n + l] = 0;
    return CLIFFORD_OK;
}

/* Turns the form of 1 into that of exp(factor b). Near 1, T is tanh b. */
static clifford_status squared_rotor(spin_form *out, const spin_wide *b, spin_wide factor,
                                     int squarings) {
    /* These follow from tanh' = 1 - tanh^2. */
    spin_wide tanh_series[SPIN_SERIES_TERMS] = {1};
    for (size_t k = 1; k < SPIN_SERIES_TERMS; k++)
        for (size_t m = 0; m < k; m++)
            tanh_series[k] -= tanh_series[m] * tanh_series[k - 1 - m] / (2 * k + 1);
    spin_add_multiple(out->space->n * out->space->n, out->t, ldexpl(factor, -squarings), b);
    spin_norms norms;
    clifford_status status = spin_skew_series(out->space, out->t, tanh_series);
    if (status || (status = spin_form_norms(out, &norms)))
        return status;
    out->scale = 1 / sqrtl(norms.norm);
    for (int k = 0; k < squarings && !status; k++)
        status = spin_form_product(out, out, out);
    return status;
}

static clifford_status general_rotor(spin_form *out, spin_wide *b) {
    const spin_space *space = out->space;
    const spin_dilations dilations = spin_dilate_skew(space, b);
    const int squarings = count_squarings(space, b);
    if (squarings > MAX_SQUARINGS)
        return CLIFFORD_PRECISION_LOST;
    int exponents[CLIFFORD_MAX_BLADE_AXES];
    spin_skew_balance(space, b, exponents, fmaxl(1, spin_regular_norm(space, b)));
    clifford_status status = squared_rotor(out, b, 1, squarings);
    if (!status && squarings > TRUSTED_SQUARINGS) {
        spin_form again;
        if ((status = spin_form_new(space, &again)) ||
            (status = squared_rotor(&again, b, nudge, squarings)))
            return status;
        if (spin_form_align(&again, out) > SPIN_VERIFIED / 4 || again.scale / out->scale < 0)
            return CLIFFORD_PRECISION_LOST;
    }
    spin_skew_unbalance(space, out->t, exponents);
    spin_undilate_form(&dilations, out);
    return status;
}

clifford_status spin_form_exp(const spin_space *space, spin_form *out, const spin_wide *bivector) {
    clifford_status status = spin_form_new(space, out);
    const spin_pool mark = *space->pool;
    for (spin_axes left = space->all, axes; left && !status; left &= ~axes) {
        axes = spin_component(space, bivector, left);
        const spin_space part = spin_subspace(space, axes);
        spin_wide *b = spin_gather(&part, space, bivector);
        spin_form factor;
        size_t rank;
        if (!b || spin_form_new(&part, &factor) || spin_skew_rank(&part, &rank, b, 0, 0))
            return CLIFFORD_NO_MEMORY;
        status = rank <= 2 ? simple_rotor(&factor, b) : general_rotor(&factor, b);
        const spin_axes pivot = spin_axes_outward(&part, factor.pivot);
        out->scale *= factor.scale * spin_space_sign(space, out->pivot, pivot);
        out->pivot |= pivot;
        spin_scatter(&part, space, out->t, factor.t);
    }
    return spin_pool_rewind(space->pool, mark, status);
}

clifford_status spin_exp(const clifford_algebra *algebra, clifford_multivector *rotor,
                         const clifford_multivector *bivector) {
    spin_pool pool = {0};
    spin_space space;
    spin_wide *b;
    clifford_status status = clifford_check_result(algebra, rotor);
    if (!status && !(status = spin_skew_read(algebra, &pool, &space, &b, bivector)))
        status = spin_expand_exp(algebra, &space, rotor, b);
    return spin_pool_free(&pool, status);
}

/* ---- As a matrix. Each of these fills the first of four zero matrices. ---- */

static clifford_status simple_matrix(const spin_space *space, spin_wide *x, const spin_wide *b) {
    const size_t n = space->n;
    spin_wide *sine = x + n * n;
    closed_form form;
    const clifford_status status = find_closed_form(space, &form, b);
    spin_times_metric(space, sine, form.ratio, b);
    spin_multiply(n, x, sine, sine);
    spin_add_multiple(n * n, x, 1, x);
    spin_add_multiple(n * n, x, 2 * form.cosine, sine);
    spin_add_identity(n, x, 1);
    return status;
}

static void squared_matrix(const spin_space *space, spin_wide *x, const spin_wide *b,
                           spin_wide factor, int squarings) {
    const size_t n = space->n;
    spin_wide *step = x + n * n, *next = step + n * n;
    for (int k = TAYLOR_TERMS; k > 0; k--) {
        spin_times_metric(space, step, ldexpl(2 * factor, -squarings) / k, b);
        spin_multiply(n, next, step, x);
        spin_add_identity(n, next, 1);
        memcpy(x, next, n * n * sizeof *x);
    }
    for (int k = 0; k < squarings; k++) {
        spin_multiply(n, next, x, x);
        memcpy(x, next, n * n * sizeof *x);
    }
}

static clifford_status general_matrix(const spin_space *space, spin_wide *x, spin_wide *b) {
    const size_t area = space->n * space->n;
    const spin_dilations dilations = spin_dilate_skew(space, b);
    const int squarings = count_squarings(space, b);
    if (squarings > MAX_SQUARINGS)
        return CLIFFORD_PRECISION_LOST;
    squared_matrix(space, x, b, 1, squarings);
    if (squarings > TRUSTED_SQUARINGS) {
        spin_wide *again = x + area;
        memset(again, 0, area * sizeof *again);
        squared_matrix(space, again, b, nudge, squarings);
        spin_add_multiple(area, again, -1, x);
        if (spin_regular_norm(space, again) > SPIN_VERIFIED / 4 * spin_regular_norm(space, x))
            return CLIFFORD_PRECISION_LOST;
    }
    spin_undilate_matrix(&dilations, space->n, x);
    return CLIFFORD_OK;
}

clifford_status spin_covered_exp(const spin_space *space, spin_wide *matrix,
                                 const spin_wide *bivector) {
    clifford_status status = CLIFFORD_OK;
    for (spin_axes left = space->all, axes; left && !status; left &= ~axes) {
        axes = spin_component(space, bivector, left);
        const spin_space part = spin_subspace(space, axes);
        spin_wide *b = spin_gather(&part, space, bivector);
        spin_wide *x = b ? spin_matrices(&part, 4) : NULL;
        size_t rank;
        if (!x || spin_skew_rank(&part, &rank, b, 0, 0))
            return CLIFFORD_NO_MEMORY;
        status = rank <= 2 ? simple_matrix(&part, x, b) : general_matrix(&part, x, b);
        spin_scatter(&part, space, matrix, x);
    }
    const bool overflows = spin_largest(space->n * space->n, matrix) > DBL_MAX;
    return !status && overflows ? CLIFFORD_OVERFLOW : status;
}

clifford_status spin_matrix_exp(const clifford_algebra *algebra, double *matrix,
                                const clifford_multivector *bivector) {
    spin_pool pool = {0};
    spin_space space;
    spin_wide *b;
    clifford_status status = clifford_check_result(algebra, matrix);
    if (status || (status = spin_skew_read(algebra, &pool, &space, &b, bivector)))
        return spin_pool_free(&pool, status);
    spin_wide *block = spin_matrices(&space, 1);
    if ((status = block ? spin_covered_exp(&space, block, b) : CLIFFORD_NO_MEMORY))
        return spin_pool_free(&pool, status);
    const size_t n = algebra->n;
    for (size_t k = 0; k < n * n; k++)
        matrix[k] = k % (n + 1) == 0;
    for (size_t i = 0; i < space.n; i++)
        for (size_t j = 0; j < space.n; j++)
            matrix[space.axis[i] * n + space.axis[j]] = (double)block[i * space.n + j];
    return spin_pool_free(&pool, CLIFFORD_OK);
}
