/* The principal logarithm of a rotor's matrix, which is step 1 of log.h.
 *
 * In terms of the Cayley form, the matrix is X = D (1 + TG) (1 - TG)^-1, where D negates the axes
 * of the pivot. X itself is never formed, because the rounding of a large boost's entries would
 * swamp the rotations beside it. The numerator and the divisor are kept apart, as a pencil, and
 * both have modest entries. The QZ algorithm makes them triangular, and only then are they divided
 * and the logarithm taken.
 *
 * A component with a single plane, or with small angles only, skips all this: it has a closed form,
 * or the series b = atanh(T). */
#include "spin/linalg/triangular.h"
#include "spin/rotors/general/log.h"

#include <math.h>
#include <string.h>

/* An eigenvalue whose argument, in radians, is below this is never negated. It is far enough from
 * pi for an accurate logarithm, and needs no search for half-turns. */
static const spin_wide lowest_cut = 2.6L;

/* An eigenvalue whose argument is above this is always negated, since it lies within 0.1 of the
 * logarithm's jump at pi. Between the two limits, the cut goes in the widest gap between
 * arguments. */
static const spin_wide highest_cut = 3.05L;

/* An eigenvalue of modulus m has a divisor of about 1/m, and so a relative error of about m eps.
 * Past this modulus three bits are lost, and the largest eigenvalue is recomputed from the
 * scale. */
static const spin_wide large_modulus = 8;

/* Past this modulus, the divisor is within a few dozen roundings of zero and says nothing. It is
 * then replaced, and not merely rescaled. */
static const spin_wide lost_modulus = 1e14L;

clifford_status spin_partial_log_new(const spin_space *space, spin_partial_log *out) {
    spin_wide *block = spin_matrices(space, 2);
    if (!block)
        return CLIFFORD_NO_MEMORY;
    *out = (spin_partial_log){block, block + space->n * space->n, 0};
    return CLIFFORD_OK;
}

/* ---- Through the pencil ---- */

static spin_wide modulus(const spin_schur *pencil, size_t k) {
    return cabsl(spin_eigenvalue(pencil, k)) / cabsl(pencil->divisor[k * pencil->n + k]);
}

/* Corrects the count tiny diagonal entries of the triangle `small`, from index first on, by scaling
 * them until its determinant has the known modulus. If they are lost in rounding, their block is
 * first copied from the other triangle. The quotient then has one real, repeated eigenvalue
 * there. */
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

/* Recomputes the largest eigenvalues and their reciprocals. T holds only the tanh of half a
 * rapidity, which rounds to 1 for a large boost. The rapidity survives in the scale, because both
 * triangles of a unit rotor have a determinant of modulus 1 / scale^2. Eigenvalues within a factor
 * of two of the largest share the correction. */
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

/* The set of the eigenvalues that lie near the negative real axis. */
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

/* Step 1 for any unit rotor, by the method at the top of this file. */
static clifford_status log_pencil(spin_partial_log *out, const spin_cayley_form *x) {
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
    CLIFFORD_TRY(spin_schur_of_pencil(space->pool, &schur, n, numerator, divisor));
    restore_largest_boost(&schur, 1 / x->scale / x->scale);
    /* Only the largest modulus was restored, so the second largest sets the remaining error. */
    out->doubt = n > 1 ? 64 * DBL_EPSILON * modulus(&schur, 1) : 0;
    spin_triangular_divide(n, schur.upper, schur.divisor);
    const spin_axes negated = choose_negated(&schur);
    if (negated) {
        const spin_complex *sign = spin_schur_sign(space->pool, &schur, negated);
        if (!sign)
            return CLIFFORD_NO_MEMORY;
        /* With S the sign matrix, XS has no eigenvalue near the negative axis, and (1 - S) / 2
         * projects on the negated subspace. */
        spin_triangular_multiply(n, schur.upper, sign);
        spin_schur_real_part(&schur, out->negated, -0.5L, sign);
        spin_add_identity(n, out->negated, 0.5L);
    }
    CLIFFORD_TRY(spin_triangular_log(n, logarithm, schur.upper));
    spin_schur_real_part(&schur, out->generator, 1, logarithm);
    return CLIFFORD_OK;
}

/* ---- One component at a time ---- */

/* The factor of x that acts in the given components, with a scale of 1. */
static clifford_status restrict_form(spin_cayley_form *out, const spin_space *part,
                                     const spin_cayley_form *x) {
    *out = (spin_cayley_form){part, 1, spin_axes_inward(part, x->pivot),
                              spin_take_block(part, x->space, x->t)};
    return out->t ? CLIFFORD_OK : CLIFFORD_NO_MEMORY;
}

/* Tries the closed form and the atanh series on one component. Unlike the pencil, they keep the
 * relative accuracy of small angles. Both need the component's own scale, which this finds by
 * normalising x. That is accurate only for a mild, even factor; for any other, *found is false. */
static clifford_status log_directly(spin_wide *bivector, bool *found, spin_cayley_form *x) {
    spin_norms norms;
    const clifford_status status = spin_cayley_norms(x, &norms);
    *found = false;
    if (status || clifford_blade_is_odd(x->pivot) || norms.size > SPIN_MILD_SIZE * norms.norm)
        return status;
    x->scale = 1 / sqrtl(norms.norm);
    if (x->pivot || spin_non_null_norm(x->space, x->t) > SPIN_SERIES_RADIUS)
        return spin_simple_log(bivector, found, x, true);
    spin_wide atanh_series[SPIN_SERIES_TERMS];
    for (size_t k = 0; k < SPIN_SERIES_TERMS; k++)
        atanh_series[k] = 1.0L / (2 * k + 1);
    *found = true;
    memcpy(bivector, x->t, x->space->n * x->space->n * sizeof *bivector);
    return spin_bivector_series(x->space, bivector, atanh_series);
}

/* Takes all the remaining components through one pencil, because only the product of their scales
 * is known. Entries of the result that link different components are rounding, and are set to
 * zero. */
static clifford_status log_remainder(spin_partial_log *out, const spin_cayley_form *rotor,
                                     spin_axes axes, spin_wide scale) {
    const spin_space *space = rotor->space, part = spin_subspace(space, axes);
    spin_cayley_form factor;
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
    spin_bivector_from_generator(&part, log.generator, log.generator);
    spin_times_metric(&part, log.generator, 2, log.generator);
    spin_put_block(&part, space, out->generator, log.generator);
    spin_put_block(&part, space, out->negated, log.negated);
    out->doubt = log.doubt;
    return CLIFFORD_OK;
}

clifford_status spin_principal_log(spin_partial_log *out, const spin_cayley_form *rotor) {
    const spin_space *space = rotor->space;
    spin_axes remainder = 0;
    spin_wide scale = rotor->scale;
    if (spin_partial_log_new(space, out))
        return CLIFFORD_NO_MEMORY;
    for (spin_axes left = space->all, axes; left; left &= ~axes) {
        axes = spin_component(space, rotor->t, left);
        const spin_space part = spin_subspace(space, axes);
        spin_wide *block = spin_matrices(&part, 1);
        spin_cayley_form factor;
        bool found;
        if (!block || restrict_form(&factor, &part, rotor) || log_directly(block, &found, &factor))
            return CLIFFORD_NO_MEMORY;
        if (!found) {
            remainder |= axes;
            continue;
        }
        scale /= factor.scale;
        spin_times_metric(&part, block, 2, block);
        spin_put_block(&part, space, out->generator, block);
    }
    return remainder ? log_remainder(out, rotor, remainder, scale) : CLIFFORD_OK;
}
