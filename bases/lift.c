/* The spin matrix of a list of factors, and with it the lift of a matrix X to a spin matrix.
 *
 * The rotor of each Givens factor is cosine + sine e_i e_j, so multiplying by it takes only a
 * product with two one-vectors. Starting from the identity, each row is multiplied by all factors
 * in order. Working on the entries, and not on a multivector, keeps the small entries of a large
 * boost. */
#include "bases/basis.h"
#include "spin/checks.h"
#include "spin/lift/sign.h"
#include "spin/polar/polar.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The largest magnitude in a spin matrix is compared with this. Up to it, a matrix that is summed
 * from the rotor's terms loses at most 8 bits of a boost's small entries. */
static const double MILD_ENTRY = 16;

static double *cleared(const bases_projector *projector, double *row) {
    return memset(row, 0, bases_row_length(projector) * sizeof *row);
}

/* Replaces row by row (cosine + sine B), where product holds row B for a unit blade B.
 *
 * A boost can have the matrix diag(E, 1/E), with E = cosine + |sine| and 1/E = cosine - |sine|. In
 * a large boost that difference cancels, and the whole entry would be lost. So the row is then
 * split into the part that grows and the part that shrinks, and these are scaled by E and by 1/E.
 * Adding zero makes 0 of -0. */
static void combine(const bases_projector *projector, double *restrict row, double cosine,
                    double sine, const double *restrict product) {
    const size_t length = bases_row_length(projector);
    if (fabs(sine) <= 1 || cosine <= 1) {
#pragma omp simd
        for (size_t k = 0; k < length; k++)
            row[k] = cosine * row[k] + sine * product[k] + 0.0;
        return;
    }
    const double grow = (cosine + fabs(sine)) / 2, shrink = 0.25 / grow, sign = sine < 0 ? -1 : 1;
#pragma omp simd
    for (size_t k = 0; k < length; k++)
        row[k] = grow * (row[k] + sign * product[k]) + shrink * (row[k] - sign * product[k]) + 0.0;
}

/* Multiplies a row by the rotor cosine - sine v w of boost k, one vector at a time. */
static void multiply_boost(const bases_projector *projector, double *row, const spin_boosts *boosts,
                           size_t k, double *spare) {
    const unsigned n = projector->algebra->n;
    const double *from = row;
    for (unsigned side = 0; side < 2; side++) {
        const double *vector = boosts->vectors + (2 * k + side) * n;
        double *to = cleared(projector, spare + side * bases_row_length(projector));
        for (unsigned axis = 0; axis < n; axis++)
            if (vector[axis] != 0)
                bases_add_axis(projector, to, vector[axis], from, side, axis);
        from = to;
    }
    double cosine, sine;
    spin_boosts_halve(boosts, k, &cosine, &sine);
    combine(projector, row, cosine, -sine, from);
}

/* Refuses factors whose product the form cannot hold. An odd number of reflections needs a form
 * with odd elements. An odd number of reflections of negative axes reverses time, which the compact
 * form does not take. */
static clifford_status check_component(const bases_projector *projector,
                                       const spin_factors *factors) {
    bool odd = false, negative = false;
    for (size_t k = 0; k < factors->count; k++)
        if (factors->items[k].kind == SPIN_REFLECTION) {
            odd = !odd;
            negative ^= projector->algebra->metric[factors->items[k].plane[0] - 1] == '-';
        }
    if (odd && !bases_holds_odd(projector))
        return CLIFFORD_REFLECTION;
    return negative && projector->form == BASES_COMPACT ? CLIFFORD_TIME_REVERSED : CLIFFORD_OK;
}

/* Multiplies a row by all factors and then by all boosts. spare has room for two rows. */
static void multiply_row(const bases_projector *projector, double *row, const spin_factors *factors,
                         const spin_boosts *boosts, double *spare) {
    unsigned side = 0;
    for (size_t k = 0; k < factors->count; k++) {
        const spin_factor *factor = &factors->items[k];
        const unsigned i = factor->plane[0] - 1U, j = factor->plane[1] - 1U;
        double cosine = 0, *product = cleared(projector, spare);
        const double sine = spin_factor_versor(projector->algebra, factor, &cosine).value;
        if (i == j) {
            bases_add_axis(projector, product, 1, row, side, i);
            side ^= 1;
        } else if (projector->vectors) {
            double *partial = cleared(projector, spare + bases_row_length(projector));
            bases_add_axis(projector, partial, 1, row, side, i);
            bases_add_axis(projector, product, 1, partial, side ^ 1, j);
        } else {
            bases_add_word(
                projector, product, 1, row,
                bases_word_product(projector->sides[side][i], projector->sides[side ^ 1][j]));
        }
        combine(projector, row, cosine, sine, product);
    }
    for (size_t k = 0; boosts && k < boosts->count; k++)
        multiply_boost(projector, row, boosts, k, spare);
}

clifford_status bases_multiply(const bases_projector *projector, double *spin,
                               const spin_factors *factors, const spin_boosts *boosts) {
    const clifford_status status = check_component(projector, factors);
    if (status)
        return status;
    const size_t length = bases_row_length(projector);
    double *spare = malloc(2 * length * sizeof *spare);
    if (!spare)
        return CLIFFORD_NO_MEMORY;
    for (size_t r = 0; r < projector->size; r++)
        multiply_row(projector, spin + r * length, factors, boosts, spare);
    free(spare);
    return clifford_all_finite(bases_matrix_length(projector), spin) ? CLIFFORD_OK
                                                                     : CLIFFORD_OVERFLOW;
}

/* Gives a spin matrix the sign of the lift whose scalar part does not decide it, as at a half-turn.
 * It is replaced by the matrix of that lift, with its exact zeros, unless a large boost would lose
 * its small entries that way. */
static clifford_status match_lift(const bases_projector *projector, double *spin,
                                  const clifford_multivector *lift) {
    if (clifford_largest(bases_matrix_length(projector), spin) <= MILD_ENTRY)
        return bases_write(projector, spin, lift);
    clifford_multivector own = {0};
    const clifford_status status = bases_read(projector, &own, spin);
    if (!status && spin_signs_differ(&own, lift))
        bases_negate(projector, spin);
    clifford_multivector_clear(&own);
    return status;
}

clifford_status bases_lift_product(const bases_projector *projector, double *spin,
                                   const spin_factors *factors, const spin_boosts *boosts,
                                   const double *matrix, const spin_options *options) {
    spin_options settings;
    double defect;
    clifford_multivector lift = {0};
    clifford_status status = spin_options_read(&settings, options);
    settings.defects = &defect;
    bases_identity(projector, spin);
    if (status || (status = bases_multiply(projector, spin, factors, boosts)) ||
        (status = spin_lift(projector->algebra, &lift, matrix, &settings)))
        return status;
    if (!spin_scalar_decides(projector->algebra, &lift, defect))
        status = match_lift(projector, spin, &lift);
    else if (bases_trace(projector, spin) < 0)
        bases_negate(projector, spin);
    clifford_multivector_clear(&lift);
    return status;
}

clifford_status bases_from_factors(const bases_basis *basis, bases_form form, double *spin,
                                   const spin_factors *factors) {
    const bases_projector *projector;
    clifford_status status = bases_choose(basis, form, &projector, spin, factors);
    if (status || (status = spin_factors_check(basis->algebra, spin, factors)))
        return status;
    bases_identity(projector, spin);
    return bases_multiply(projector, spin, factors, NULL);
}

clifford_status bases_lift(const bases_basis *basis, bases_form form, double *spin,
                           const double *matrix, const spin_options *options) {
    const bases_projector *projector;
    spin_factors factors = {0};
    clifford_status status = bases_choose(basis, form, &projector, spin, matrix);
    status = status ? status : spin_factorize(basis->algebra, &factors, matrix, options);
    status = status ? status : bases_lift_product(projector, spin, &factors, NULL, matrix, options);
    spin_factors_clear(&factors);
    return status;
}
