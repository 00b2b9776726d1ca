/* The exponential of a bivector b, as a rotor or as the matrix that the rotor covers.
 *
 * The components of b commute, so each is taken alone. One with a single plane has a closed form.
 * Any other uses scaling and squaring: exp(b) is exp(b / 2^k) squared k times, where k is large
 * enough for a short series to converge. The rotor is squared as a Cayley form, in O(n^3) time, so
 * its terms are written out only once, at the end.
 *
 * Each squaring at least doubles the error. After many of them, the work is repeated with slightly
 * different rounding, and the result is refused unless both runs agree. */
#include "spin/rotors/general/exp.h"
#include "spin/rotors/general/general.h"

#include "spin/rotors/general/cayley/balance.h"

#include <math.h>
#include <string.h>

/* Up to this many squarings, doubling the error each time stays within the 11 bits that x86's long
 * double has beyond a double. Past it, a second run checks the result. */
enum { TRUSTED_SQUARINGS = 8 };

/* A bivector that needs more squarings gives CLIFFORD_PRECISION_LOST at once: 2^48 times the
 * rounding of a 64-bit long double is far above SPIN_VERIFIED. */
enum { MAX_SQUARINGS = 48 };

/* The degree of the Taylor series for a matrix. The scaled generator has a norm of at most 1/4, so
 * the first omitted term is about 1e-25. */
enum { TAYLOR_TERMS = 16 };

/* The second run multiplies the bivector by this. That changes how every step rounds, and moves the
 * exact answer no more than a few roundings of the input would. */
static const spin_wide nudge = 1 + 4 * LDBL_EPSILON;

/* For a b with one plane, exp(b) = scalar + ratio b. */
static clifford_status find_closed_form(const spin_space *space, clifford_closed_form *out,
                                        const spin_wide *b) {
    const clifford_square square = spin_bivector_square(space, b);
    return clifford_find_closed_form(out, &square, false);
}

/* How often b must be halved to come within SPIN_SERIES_RADIUS, but at most MAX_SQUARINGS + 1. */
static int count_squarings(const spin_space *space, const spin_wide *b) {
    const spin_wide excess = spin_non_null_norm(space, b) / SPIN_SERIES_RADIUS;
    return excess > 1 ? (int)fminl(logbl(excess), MAX_SQUARINGS) + 1 : 0;
}

/* ---- As a rotor ---- */

/* Changes the form of 1 into that of exp(b), for a b with one plane. */
static clifford_status simple_rotor(spin_cayley_form *out, const spin_wide *b) {
    const size_t n = out->space->n;
    clifford_closed_form form;
    CLIFFORD_TRY(find_closed_form(out->space, &form, b));
    out->scale = form.scalar;
    spin_add_multiple(n * n, out->t, form.ratio / form.scalar, b);
    size_t i, j;
    if (spin_bivector_largest(out->space, out->t, &i, &j) <= 1)
        return CLIFFORD_OK;
    spin_cayley_exchange(out, i, j);
    /* An entry of T in two axes outside the pivot now stands for a term of grade 4. The rotor of
     * one plane has none, so such an entry is only rounding. */
    for (size_t k = 0; k < n; k++)
        for (size_t l = 0; l < n; l++)
            if (!(out->pivot & (spin_axis(k) | spin_axis(l))))
                out->t[k * n + l] = 0;
    return CLIFFORD_OK;
}

/* Changes the form of 1 into that of exp(factor b). For a small bivector a, the form of exp(a) has
 * no pivot and T = tanh(a), and its scale follows from the norm being 1. */
static clifford_status squared_rotor(spin_cayley_form *out, const spin_wide *b, spin_wide factor,
                                     int squarings) {
    /* The Taylor coefficients of tanh follow from tanh' = 1 - tanh^2. */
    spin_wide tanh_series[SPIN_SERIES_TERMS] = {1};
    for (size_t k = 1; k < SPIN_SERIES_TERMS; k++)
        for (size_t m = 0; m < k; m++)
            tanh_series[k] -= tanh_series[m] * tanh_series[k - 1 - m] / (2 * k + 1);
    spin_add_multiple(out->space->n * out->space->n, out->t, ldexpl(factor, -squarings), b);
    spin_norms norms;
    CLIFFORD_TRY(spin_bivector_series(out->space, out->t, tanh_series));
    CLIFFORD_TRY(spin_cayley_norms(out, &norms));
    out->scale = 1 / sqrtl(norms.norm);
    for (int k = 0; k < squarings; k++)
        CLIFFORD_TRY(spin_cayley_product(out, out, out));
    return CLIFFORD_OK;
}

/* Changes the form of 1 into that of exp(b), for any b, which it overwrites. */
static clifford_status general_rotor(spin_cayley_form *out, spin_wide *b) {
    const spin_space *space = out->space;
    const spin_balancing balancing = spin_balance_by_boosts(space, b);
    const int squarings = count_squarings(space, b);
    if (squarings > MAX_SQUARINGS)
        return CLIFFORD_PRECISION_LOST;
    int exponents[CLIFFORD_MAX_BLADE_AXES];
    spin_balance_null_axes(space, b, exponents, fmaxl(1, spin_non_null_norm(space, b)));
    clifford_status status = squared_rotor(out, b, 1, squarings);
    if (!status && squarings > TRUSTED_SQUARINGS) {
        spin_cayley_form again;
        CLIFFORD_TRY(spin_cayley_new(space, &again));
        CLIFFORD_TRY(squared_rotor(&again, b, nudge, squarings));
        if (spin_cayley_align(&again, out) > SPIN_VERIFIED / 4 || again.scale / out->scale < 0)
            return CLIFFORD_PRECISION_LOST;
    }
    spin_unbalance_null_axes(space, out->t, exponents);
    spin_balancing_undo_form(&balancing, out);
    return status;
}

clifford_status spin_cayley_exp(const spin_space *space, spin_cayley_form *out,
                                const spin_wide *bivector) {
    clifford_status status = spin_cayley_new(space, out);
    const spin_pool mark = *space->pool;
    for (spin_axes left = space->all, axes; left && !status; left &= ~axes) {
        axes = spin_component(space, bivector, left);
        const spin_space part = spin_subspace(space, axes);
        spin_wide *b = spin_take_block(&part, space, bivector);
        spin_cayley_form factor;
        size_t rank;
        if (!b || spin_cayley_new(&part, &factor) || spin_bivector_rank(&part, &rank, b, 0, 0))
            return CLIFFORD_NO_MEMORY;
        status = rank <= 2 ? simple_rotor(&factor, b) : general_rotor(&factor, b);
        const spin_axes pivot = spin_axes_outward(&part, factor.pivot);
        out->scale *= factor.scale * spin_space_sign(space, out->pivot, pivot);
        out->pivot |= pivot;
        spin_put_block(&part, space, out->t, factor.t);
    }
    return spin_pool_rewind(space->pool, mark, status);
}

clifford_status spin_expand_exp(const clifford_algebra *algebra, const spin_space *space,
                                clifford_multivector *out, const spin_wide *bivector) {
    spin_cayley_form form;
    CLIFFORD_TRY(spin_cayley_exp(space, &form, bivector));
    return spin_cayley_expand(algebra, out, &form, bivector);
}

clifford_status spin_general_exp(const clifford_algebra *algebra, clifford_multivector *rotor,
                                 const clifford_multivector *bivector) {
    SPIN_TEMPORARY_POOL spin_pool pool = {0};
    spin_space space;
    spin_wide *b;
    CLIFFORD_TRY(clifford_check_result(algebra, rotor));
    CLIFFORD_TRY(spin_bivector_read(algebra, &pool, &space, &b, bivector));
    return spin_expand_exp(algebra, &space, rotor, b);
}

/* ---- As a matrix ----
 *
 * In the static functions below, x points to four zero matrices. The result goes into the first,
 * and the others are workspace. */

/* For one plane, the rotor is c + r b. With S = r bG, the matrix is 1 + 2 c S + 2 S^2. */
static clifford_status simple_matrix(const spin_space *space, spin_wide *x, const spin_wide *b) {
    const size_t n = space->n;
    spin_wide *sine = x + n * n;
    clifford_closed_form form;
    const clifford_status status = find_closed_form(space, &form, b);
    spin_times_metric(space, sine, form.ratio, b);
    spin_wide_product(n, x, sine, sine);
    spin_add_multiple(n * n, x, 1, x);
    spin_add_multiple(n * n, x, 2 * form.scalar, sine);
    spin_add_identity(n, x, 1);
    return status;
}

/* Computes exp(2 factor bG), summing the Taylor series by Horner's rule and then squaring. */
static void squared_matrix(const spin_space *space, spin_wide *x, const spin_wide *b,
                           spin_wide factor, int squarings) {
    const size_t n = space->n;
    spin_wide *step = x + n * n, *next = step + n * n;
    for (int k = TAYLOR_TERMS; k > 0; k--) {
        spin_times_metric(space, step, ldexpl(2 * factor, -squarings) / k, b);
        spin_wide_product(n, next, step, x);
        spin_add_identity(n, next, 1);
        memcpy(x, next, n * n * sizeof *x);
    }
    for (int k = 0; k < squarings; k++) {
        spin_wide_product(n, next, x, x);
        memcpy(x, next, n * n * sizeof *x);
    }
}

/* For a b that is balanced. The two runs must agree to within the allowed relative error. */
static clifford_status balanced_matrix(const spin_space *space, spin_wide *x, const spin_wide *b,
                                       spin_wide allowed) {
    const size_t area = space->n * space->n;
    const int squarings = count_squarings(space, b);
    if (squarings > MAX_SQUARINGS)
        return CLIFFORD_PRECISION_LOST;
    squared_matrix(space, x, b, 1, squarings);
    if (squarings > TRUSTED_SQUARINGS) {
        spin_wide *again = x + area;
        memset(again, 0, area * sizeof *again);
        squared_matrix(space, again, b, nudge, squarings);
        spin_add_multiple(area, again, -1, x);
        if (spin_non_null_norm(space, again) > allowed / 4 * spin_non_null_norm(space, x))
            return CLIFFORD_PRECISION_LOST;
    }
    return CLIFFORD_OK;
}

/* Replaces the matrix by H matrix H. */
static void reflect(size_t n, spin_wide *matrix, const spin_wide *reflection, spin_wide *spare) {
    spin_wide_product(n, spare, reflection, matrix);
    spin_wide_product(n, matrix, spare, reflection);
}

/* For any b, which it overwrites. Squaring a nearly null matrix loses digits like |b|^4, so b is
 * balanced first, and its null direction is aligned if that is not enough. The rounding of that
 * reflection moves the result by about eps |b|^2, which a second run would not show. */
static clifford_status general_matrix(const spin_space *space, spin_wide *x, spin_wide *b,
                                      spin_wide allowed) {
    const size_t n = space->n;
    spin_wide *reflection = spin_matrices(space, 2);
    if (!reflection)
        return CLIFFORD_NO_MEMORY;
    spin_wide *spare = reflection + n * n;
    const spin_balancing first = spin_balance_by_boosts(space, b);
    spin_balancing second = {0};
    const spin_wide size = spin_non_null_norm(space, b);
    const bool aligned = LDBL_EPSILON * size * size <= allowed &&
                         spin_find_aligning_reflection(space, reflection, b);
    if (aligned) {
        reflect(n, b, reflection, spare);
        /* Rounding leaves b not quite antisymmetric, and balancing would magnify that. */
        for (size_t j = 0; j < n; j++)
            for (size_t i = 0; i <= j; i++)
                spin_bivector_set(n, b, i, j, (b[i * n + j] - b[j * n + i]) / 2);
        second = spin_balance_by_boosts(space, b);
    }
    const clifford_status status = balanced_matrix(space, x, b, allowed);
    if (aligned) {
        spin_balancing_undo_matrix(&second, n, x);
        reflect(n, x, reflection, spare);
    }
    spin_balancing_undo_matrix(&first, n, x);
    return status;
}

clifford_status spin_covered_exp(const spin_space *space, spin_wide *matrix,
                                 const spin_wide *bivector, spin_wide allowed) {
    clifford_status status = CLIFFORD_OK;
    for (spin_axes left = space->all, axes; left && !status; left &= ~axes) {
        axes = spin_component(space, bivector, left);
        const spin_space part = spin_subspace(space, axes);
        spin_wide *b = spin_take_block(&part, space, bivector);
        spin_wide *x = b ? spin_matrices(&part, 4) : NULL;
        size_t rank;
        if (!x || spin_bivector_rank(&part, &rank, b, 0, 0))
            return CLIFFORD_NO_MEMORY;
        status = rank <= 2 ? simple_matrix(&part, x, b) : general_matrix(&part, x, b, allowed);
        spin_put_block(&part, space, matrix, x);
    }
    const bool overflows = spin_largest(space->n * space->n, matrix) > DBL_MAX;
    return !status && overflows ? CLIFFORD_OVERFLOW : status;
}

clifford_status spin_matrix_exp(const clifford_algebra *algebra, double *matrix,
                                const clifford_multivector *bivector) {
    SPIN_TEMPORARY_POOL spin_pool pool = {0};
    spin_space space;
    spin_wide *b;
    CLIFFORD_TRY(clifford_check_result(algebra, matrix));
    CLIFFORD_TRY(spin_bivector_read(algebra, &pool, &space, &b, bivector));
    spin_wide *block = spin_matrices(&space, 1);
    if (!block)
        return CLIFFORD_NO_MEMORY;
    CLIFFORD_TRY(spin_covered_exp(&space, block, b, SPIN_VERIFIED));
    const size_t n = algebra->n;
    for (size_t k = 0; k < n * n; k++)
        matrix[k] = k % (n + 1) == 0;
    for (size_t i = 0; i < space.n; i++)
        for (size_t j = 0; j < space.n; j++)
            matrix[space.axis[i] * n + space.axis[j]] = (double)block[i * space.n + j];
    return CLIFFORD_OK;
}
