/* The spin matrix of a list of factors, and of the boosts of a polar decomposition.
 *
 * The rotor of each Givens factor is cosine + sine e_i e_j, so multiplying by it takes only a
 * product with two one-vectors. In a basis of words, the rows of the matrix go through the factors
 * just as a batch of spinors does (see action.h). Working on the entries, and not on a multivector,
 * keeps the small entries of a large boost. */
#include "bases/action.h"
#include "spin/polar/polar.h"

#include <math.h>
#include <string.h>

static double *cleared(const bases_projector *projector, double *row) {
    return memset(row, 0, bases_row_length(projector) * sizeof *row);
}

/* Multiplies a row on the right by cosine + sine B, for a unit blade B. The caller gives the row
 * times B as product. Adding zero changes -0 to 0. */
static void combine(const bases_projector *projector, double *restrict row, double cosine,
                    double sine, const double *restrict product) {
    const size_t length = bases_row_length(projector);
    if (!bases_is_large_boost(cosine, sine)) {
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

clifford_status bases_check_component(const bases_projector *projector,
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

/* Multiplies a row by all factors, one vector at a time, for one-vectors that are not words. */
static void multiply_factors(const bases_projector *projector, double *row,
                             const spin_factors *factors, double *spare) {
    for (size_t k = 0; k < factors->count; k++) {
        const spin_factor *factor = &factors->items[k];
        const unsigned i = factor->plane[0] - 1U, j = factor->plane[1] - 1U;
        double cosine, *once = cleared(projector, spare);
        double *twice = cleared(projector, spare + bases_row_length(projector));
        const double sine = spin_factor_versor(projector->algebra, factor, &cosine).value;
        bases_add_axis(projector, once, 1, row, 0, i);
        if (i != j)
            bases_add_axis(projector, twice, 1, once, 1, j);
        combine(projector, row, cosine, sine, i == j ? once : twice);
    }
}

clifford_status bases_multiply(const bases_projector *projector, double *spin,
                               const spin_factors *factors, const spin_boosts *boosts) {
    clifford_status status = bases_check_component(projector, factors);
    if (!status && !projector->vectors)
        status = bases_act(projector, factors, false, projector->size, spin);
    if (status || (!projector->vectors && !boosts))
        return status;
    const size_t length = bases_row_length(projector);
    CLIFFORD_SCRATCH double *spare = clifford_allocate(2 * length, sizeof *spare);
    if (!spare)
        return CLIFFORD_NO_MEMORY;
    for (double *row = spin; row < spin + projector->size * length; row += length) {
        if (projector->vectors)
            multiply_factors(projector, row, factors, spare);
        for (size_t k = 0; boosts && k < boosts->count; k++)
            multiply_boost(projector, row, boosts, k, spare);
    }
    return clifford_all_finite(bases_matrix_length(projector), spin) ? CLIFFORD_OK
                                                                     : CLIFFORD_OVERFLOW;
}

clifford_status bases_from_factors(const bases_basis *basis, bases_form form, double *spin,
                                   const spin_factors *factors) {
    const bases_projector *projector;
    CLIFFORD_TRY(bases_choose(basis, form, &projector, spin, factors));
    CLIFFORD_TRY(spin_factors_check(basis->algebra, spin, factors));
    bases_identity(projector, spin);
    return bases_multiply(projector, spin, factors, NULL);
}
