/* The rotors of the two polar factors of a matrix, X = V P.
 *
 * The rotor of V is the product of its Givens factors, and that of P is the product of the rotors
 * of its boosts. Below, V and P stand for those rotors. */
#include "spin/polar/polar.h"

#include "spin/lift/lift.h"
#include "spin/lift/sign.h"

clifford_status spin_vector_terms(const clifford_algebra *algebra, clifford_multivector *out,
                                  const double *vector) {
    clifford_term terms[CLIFFORD_MAX_BLADE_AXES];
    for (unsigned k = 0; k < algebra->n; k++)
        terms[k] = (clifford_term){(clifford_blade)1 << k, vector[k]};
    return clifford_from_terms(algebra, out, algebra->n, terms);
}

/* Replaces x by x P. For each boost, x (cosine - sine v w) is found by multiplying by v and then by
 * w. The two vectors have n terms between them, while the bivector v w has up to n^2 / 4. */
static clifford_status multiply_boosts(const clifford_algebra *algebra, clifford_multivector *x,
                                       const spin_boosts *boosts) {
    CLIFFORD_TEMPORARY clifford_multivector vector = {0}, part = {0};
    for (size_t k = 0; k < boosts->count; k++) {
        double cosine, sine;
        spin_boosts_halve(boosts, k, &cosine, &sine);
        CLIFFORD_TRY(clifford_scale(algebra, &part, x, -sine));
        for (size_t side = 0; side < 2; side++) {
            CLIFFORD_TRY(
                spin_vector_terms(algebra, &vector, boosts->vectors + (2 * k + side) * algebra->n));
            CLIFFORD_TRY(clifford_product(algebra, &part, &part, &vector));
        }
        CLIFFORD_TRY(clifford_scale(algebra, x, x, cosine));
        CLIFFORD_TRY(clifford_add(algebra, x, x, &part));
    }
    return CLIFFORD_OK;
}

/* Gives V the sign for which V P is the lift. As arrays of coefficients, the dot product of V and V
 * P is the scalar part of P, which is positive. */
static clifford_status settle_sign(const clifford_algebra *algebra, clifford_multivector *v,
                                   const double *matrix, const spin_options *options) {
    CLIFFORD_TEMPORARY clifford_multivector lift = {0};
    CLIFFORD_TRY(spin_lift_sparse(algebra, &lift, matrix, options));
    if (spin_signs_differ(v, &lift))
        spin_negate(v);
    return CLIFFORD_OK;
}

static void exchange(clifford_multivector *a, clifford_multivector *b) {
    const clifford_multivector kept = *a;
    *a = *b;
    *b = kept;
}

clifford_status spin_lift_polar(const clifford_algebra *algebra, clifford_multivector *orthogonal,
                                clifford_multivector *positive, const double *matrix,
                                const spin_options *options) {
    if (!positive || orthogonal == positive)
        return CLIFFORD_BAD_ARGUMENT;
    SPIN_TEMPORARY_PARTS spin_polar_parts parts = {0};
    CLIFFORD_TEMPORARY clifford_multivector v = {0}, p = {0};
    CLIFFORD_TRY(clifford_check_result(algebra, orthogonal));
    CLIFFORD_TRY(spin_polar_split(algebra, &parts, matrix, options));
    CLIFFORD_TRY(spin_factors_expand(algebra, &v, &parts.factors));
    CLIFFORD_TRY(clifford_set_scalar(&p, 1));
    CLIFFORD_TRY(multiply_boosts(algebra, &p, &parts.boosts));
    CLIFFORD_TRY(settle_sign(algebra, &v, matrix, options));
    exchange(orthogonal, &v);
    exchange(positive, &p);
    return CLIFFORD_OK;
}

clifford_status spin_lift_by_polar(const clifford_algebra *algebra, clifford_multivector *rotor,
                                   const double *matrix, const spin_options *options) {
    SPIN_TEMPORARY_PARTS spin_polar_parts parts = {0};
    CLIFFORD_TEMPORARY clifford_multivector product = {0};
    CLIFFORD_TRY(clifford_check_result(algebra, rotor));
    CLIFFORD_TRY(spin_polar_split(algebra, &parts, matrix, options));
    CLIFFORD_TRY(spin_factors_expand(algebra, &product, &parts.factors));
    CLIFFORD_TRY(multiply_boosts(algebra, &product, &parts.boosts));
    CLIFFORD_TRY(spin_match_lift(algebra, &product, matrix, options));
    exchange(rotor, &product);
    return CLIFFORD_OK;
}
