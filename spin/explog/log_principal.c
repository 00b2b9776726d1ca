/* The principal logarithm of a rotor's matrix, taken from the pencil of its Cayley form. The matrix
 * itself is never formed, since a large boost would swamp the rest of it. */
#include "spin/explog/log.h"
#include "spin/wide/decompose.h"

#include <math.h>
#include <string.h>

enum { MAX_ROOTS = 200, MERCATOR_TERMS = 14 };
static const spin_wide mercator_radius = 1.0L / 16;

/* Eigenvalues are negated from an argument somewhere in this range. */
static const spin_wide lowest_cut = 2.6L, highest_cut = 3.05L;

/* The pencil holds a modulus past the first badly, and one past the second not at all. */
static const spin_wide large_modulus = 8, lost_modulus = 1e14L;

clifford_status spin_partial_log_new(const spin_space *space, spin_partial_log *out) {
    spin_wide *block = spin_matrices(space, 2);
    if (!block)
        return CLIFFORD_NO_MEMORY;
    *out = (spin_partial_log){block, block + space->n * space->n, 0};
    return CLIFFORD_OK;
}

/* ---- One plane ---- */

/* Writes the bivector part of a rotor that has no higher grade, and returns the scalar part. */
static spin_wide split_grades(spin_wide *bivector, const spin_form *x) {
    const size_t n = x->space->n;
    memset(bivector, 0, n * n * sizeof *bivector);
    spin_add_multiple(n * n, bivector, x->scale, x->t);
    if (!x->pivot)
        return x->scale;
    const size_t i = clifford_low_axis(x->pivot), j = clifford_high_axis(x->pivot);
    const int *square = x->space->square;
    const spin_wide weight = -x->scale * square[i] * square[j], entry = x->t[i * n + j];
    const spin_wide *u = x->t + i * n, *v = x->t + j * n;
    for (size_t k = 0; k < n; k++)
        for (size_t l = 0; l < n; l++)
            bivector[k * n + l] = weight * (u[l] * v[k] - u[k] * v[l]);
    for (size_t k = 0; k < n; k++) {
        spin_skew_set(n, bivector, i, k, k == i ? 0 : x->scale * square[j] * v[k]);
        spin_skew_set(n, bivector, j, k, k == j ? 0 : -x->scale * square[i] * u[k]);
    }
    spin_skew_set(n, bivector, i, j, x->scale);
    return weight * entry;
}

/* A second component is a second plane, however small its angle. */
static bool is_one_component(const spin_form *x) {
    const size_t n = x->space->n;
    spin_axes used = 0;
    for (size_t k = 0; k < n; k++)
        used |= (spin_axes)(spin_largest(n, x->t + k * n) > 0) << k;
    const spin_axes linked = spin_component(x->space, x->t, x->pivot ? x->pivot : used) |
                             spin_component(x->space, x->t, x->pivot & (x->pivot - 1));
    return !(used & ~linked);
}

clifford_status spin_simple_log(spin_wide *bivector, bool *found, const spin_form *rotor,
                                bool either_sign) {
    const spin_space *space = rotor->space;
    size_t rank;
    if (spin_skew_rank(space, &rank, rotor->t, rotor->pivot, rotor->pivot ? 1 : 0))
        return CLIFFORD_NO_MEMORY;
    *found = rank + clifford_blade_grade(rotor->pivot) <= 2 && is_one_component(rotor);
    if (!*found)
        return CLIFFORD_OK;
    const spin_wide scalar = split_grades(bivector, rotor),
                    c = either_sign ? fabsl(scalar) : scalar;
    /* The angle comes from the scalar where it can: the bivector's square may cancel. */
    spin_wide ratio = 1;
    if (c <= -0.5L) {
        const spin_wide square = spin_skew_square(space, bivector);
        *found = square < 0;
        ratio = *found ? atan2l(sqrtl(-square), c) / sqrtl(-square) : 0;
    } else if (c != 1) {
        ratio = (c < 1 ? acosl(c) : acoshl(c)) / (sqrtl(fabsl(c - 1)) * sqrtl(c + 1));
    }
    for (size_t k = 0; k < space->n * space->n; k++)
        bivector[k] *= c == scalar ? ratio : -ratio;
    return CLIFFORD_OK;
}

/* ---- Triangular matrices ---- */

/* a = ab */
static void multiply_triangles(size_t n, spin_complex *a, const spin_complex *b) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = n; j-- > i;) {
            spin_complex sum = 0;
            for (size_t k = i; k <= j; k++)
                sum += a[i * n + k] * b[k * n + j];
            a[i * n + j] = sum;
        }
}

/* a = a b^-1 */
static void divide_triangles(size_t n, spin_complex *a, const spin_complex *b) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = i; j < n; j++) {
            for (size_t k = i; k < j; k++)
                a[i * n + j] -= a[i * n + k] * b[k * n + j];
            a[i * n + j] /= b[j * n + j];
        }
}

static void take_root(size_t n, spin_complex *a) {
    for (size_t j = 0; j < n; j++) {
        a[j * n + j] = csqrtl(a[j * n + j]);
        for (size_t i = j; i-- > 0;) {
            for (size_t k = i + 1; k < j; k++)
                a[i * n + j] -= a[i * n + k] * a[k * n + j];
            a[i * n + j] /= a[i * n + i] + a[j * n + j];
        }
    }
}

static bool is_near_identity(size_t n, const spin_complex *a) {
    for (size_t i = 0; i < n; i++) {
        spin_wide sum = 0;
        for (size_t j = i; j < n; j++)
            sum += fabsl(creall(a[i * n + j]) - (i == j)) + fabsl(cimagl(a[i * n + j]));
        if (!(sum <= mercator_radius))
            return false;
    }
    return true;
}

/* By inverse scaling and squaring. out starts as zero, and a is spoiled. */
static clifford_status log_triangle(size_t n, spin_complex *out, spin_complex *a) {
    int roots = 0;
    for (; !is_near_identity(n, a); roots++) {
        if (roots == MAX_ROOTS)
            return CLIFFORD_PRECISION_LOST;
        take_root(n, a);
    }
    for (size_t k = 0; k < n; k++)
        a[k * n + k] -= 1;
    for (int power = MERCATOR_TERMS; power > 0; power--) {
        for (size_t k = 0; k < n; k++)
            out[k * n + k] += ldexpl(power % 2 ? 1 : -1, roots) / power;
        multiply_triangles(n, out, a);
    }
    return CLIFFORD_OK;
}

/* ---- The pencil ---- */

static spin_wide modulus(const spin_schur *pencil, size_t k) {
    return cabsl(spin_eigenvalue(pencil, k)) / cabsl(pencil->divisor[k * pencil->n + k]);
}

/* Scales count diagonal entries of one triangle to give it the known determinant. Where they are
 * pure rounding, their block becomes a multiple of the other's: a real and repeated eigenvalue. */
static void restore_determinant(size_t n, spin_complex *small, const spin_complex *other,
                                size_t first, size_t count, bool lost, spin_wide determinant) {
    const size_t end = first + count;
    for (size_t i = first; i < end && lost; i++)
        memcpy(small + i * n + i, other + i * n + i, (end - i) * sizeof *small);
    for (size_t k = 0; k < n; k++)
        determinant /= cabsl(small[k * n + k]);
    const spin_wide factor = powl(determinant, 1.0L / count);
    for (size_t i = first; i < end; i++)
        for (size_t j = i; j < (lost ? end : i + 1); j++)
            small[i * n + j] *= factor;
}

/* The largest rapidity is in the rotor's scale, not in T, where its tanh is 1 within rounding. */
static void restore_largest_boost(const spin_schur *pencil, spin_wide determinant) {
    const size_t n = pencil->n;
    const spin_wide top = modulus(pencil, 0), least = fminl(top / 2, lost_modulus);
    if (top <= large_modulus || n < 2)
        return;
    size_t count = 1;
    while (count < n / 2 && modulus(pencil, count) >= least)
        count++;
    const bool lost = top >= lost_modulus;
    restore_determinant(n, pencil->divisor, pencil->upper, 0, count, lost, determinant);
    restore_determinant(n, pencil->upper, pencil->divisor, n - count, count, lost, determinant);
}

static spin_axes choose_negated(const spin_schur *schur) {
    spin_wide arguments[CLIFFORD_MAX_BLADE_AXES] = {0};
    spin_axes chosen = 0;
    for (size_t k = 0; k < schur->n; k++)
        arguments[k] = fabsl(cargl(spin_eigenvalue(schur, k)));
    const spin_wide cut = spin_widest_gap(schur->n, arguments, lowest_cut, highest_cut);
    for (size_t k = 0; k < schur->n; k++)
        chosen |= (spin_axes)(arguments[k] > cut) << k;
    return chosen;
}

/* The matrix is D (1 + TG) (1 - TG)^-1, where D negates the pivot's axes. */
static clifford_status log_pencil(spin_partial_log *out, const spin_form *x) {
    const spin_space *space = x->space;
    const size_t n = space->n;
    spin_wide *numerator = spin_matrices(space, 2);
    spin_complex *logarithm = spin_pool_take(space->pool, n * n, sizeof *logarithm);
    if (!numerator || !logarithm || spin_partial_log_new(space, out))
        return CLIFFORD_NO_MEMORY;
    spin_wide *divisor = numerator + n * n;
    spin_times_metric(space, numerator, 1, x->t);
    spin_times_metric(space, divisor, -1, x->t);
    spin_add_identity(n, numerator, 1);
    spin_add_identity(n, divisor, 1);
    for (size_t k = 0; k < n * n; k++)
        numerator[k] *= x->pivot >> k / n & 1 ? -1 : 1;
    spin_schur schur;
    clifford_status status = spin_schur_of_pencil(space->pool, &schur, n, numerator, divisor);
    if (status)
        return status;
    restore_largest_boost(&schur, 1 / x->scale / x->scale);
    out->doubt = n > 1 ? 64 * DBL_EPSILON * modulus(&schur, 1) : 0;
    divide_triangles(n, schur.upper, schur.divisor);
    const spin_axes negated = choose_negated(&schur);
    if (negated) {
        const spin_complex *sign = spin_schur_sign(space->pool, &schur, negated);
        if (!sign)
            return CLIFFORD_NO_MEMORY;
        multiply_triangles(n, schur.upper, sign);
        spin_schur_real_part(&schur, out->negated, -0.5L, sign);
        spin_add_identity(n, out->negated, 0.5L);
    }
    if (!(status = log_triangle(n, logarithm, schur.upper)))
        spin_schur_real_part(&schur, out->generator, 1, logarithm);
    return status;
}

/* ---- By components ---- */

static clifford_status restrict_form(spin_form *out, const spin_space *part, const spin_form *x) {
    *out =
        (spin_form){part, 1, spin_axes_inward(part, x->pivot), spin_gather(part, x->space, x->t)};
    return out->t ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
}

/* The closed form and the series keep the relative accuracy of small angles. Either needs a factor
 * that can be normalised alone, as this does to x. */
static clifford_status log_directly(spin_wide *bivector, bool *found, spin_form *x) {
    spin_norms norms;
    const clifford_status status = spin_form_norms(x, &norms);
    *found = false;
    if (status || clifford_blade_is_odd(x->pivot) || norms.size > SPIN_MILD_SIZE * norms.norm)
        return status;
    x->scale = 1 / sqrtl(norms.norm);
    if (x->pivot || spin_regular_norm(x->space, x->t) > SPIN_SERIES_RADIUS)
        return spin_simple_log(bivector, found, x, true);
    spin_wide atanh_series[SPIN_SERIES_TERMS];
    for (size_t k = 0; k < SPIN_SERIES_TERMS; k++)
        atanh_series[k] = 1.0L / (2 * k + 1);
    *found = true;
    memcpy(bivector, x->t, x->space->n * x->space->n * sizeof *bivector);
    return spin_skew_series(x->space, bivector, atanh_series);
}

/* Takes all the remaining components together, because the scale is known only for their product.
 * Entries between components are rounding, and are left out. */
static clifford_status log_remainder(spin_partial_log *out, const spin_form *rotor, spin_axes axes,
                                     spin_wide scale) {
    const spin_space *space = rotor->space, part = spin_subspace(space, axes);
    spin_form factor;
    spin_partial_log log;
    clifford_status status = restrict_form(&factor, &part, rotor);
    factor.scale = scale;
    if (status || (status = log_pencil(&log, &factor)))
        return status;
    for (size_t i = 0; i < part.n; i++) {
        const spin_axes linked = spin_component(&part, factor.t, spin_axis(i));
        for (size_t j = 0; j < part.n; j++)
            if (!((linked & ~part.null) >> j & 1))
                log.generator[i * part.n + j] = log.negated[i * part.n + j] = 0;
    }
    spin_skew_from_generator(&part, log.generator, log.generator);
    spin_times_metric(&part, log.generator, 2, log.generator);
    spin_scatter(&part, space, out->generator, log.generator);
    spin_scatter(&part, space, out->negated, log.negated);
    out->doubt = log.doubt;
    return CLIFFORD_OK;
}

clifford_status spin_principal_log(spin_partial_log *out, const spin_form *rotor) {
    const spin_space *space = rotor->space;
    spin_axes remainder = 0;
    spin_wide scale = rotor->scale;
    if (spin_partial_log_new(space, out))
        return CLIFFORD_NO_MEMORY;
    for (spin_axes left = space->all, axes; left; left &= ~axes) {
        axes = spin_component(space, rotor->t, left);
        const spin_space part = spin_subspace(space, axes);
        spin_wide *block = spin_matrices(&part, 1);
        spin_form factor;
        bool found;
        if (!block || restrict_form(&factor, &part, rotor) || log_directly(block, &found, &factor))
            return CLIFFORD_NO_MEMORY;
        if (!found) {
            remainder |= axes;
            continue;
        }
        scale /= factor.scale;
        spin_times_metric(&part, block, 2, block);
        spin_scatter(&part, space, out->generator, block);
    }
    return remainder ? log_remainder(out, rotor, remainder, scale) : CLIFFORD_OK;
}
