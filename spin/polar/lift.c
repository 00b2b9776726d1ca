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
    clifford_status status = CLIFFORD_OK;
    for (size_t k = 0; k < boosts->count && !status; k++) {
        double cosine, sine;
        spin_boosts_halve(boosts, k, &cosine, &sine);
        status = clifford_scale(algebra, &part, x, -sine);
        for (size_t side = 0; side < 2 && !status; side++) {
            status =
                spin_vector_terms(algebra, &vector, boosts->vectors + (2 * k + side) * algebra->n);
            status = status ? status : clifford_product(algebra, &part, &part, &vector);
        }
        status = status ? status : clifford_scale(algebra, x, x, cosine);
        status = status ? status : clifford_add(algebra, x, x, &part);
    }
    return status;
}

/* Gives V the sign for which V P is the lift. As arrays of coefficients, the dot product of V and V
 * P is the scalar part of P, which is positive. */
static clifford_status settle_sign(const clifford_algebra *algebra, clifford_multivector *v,
                                   const double *matrix, const spin_options *options) {
    CLIFFORD_TEMPORARY clifford_multivector lift = {0};
    const clifford_status status = spin_lift_sparse(algebra, &lift, matrix, options);
    if (!status && spin_signs_differ(v, &lift))
        spin_negate(v);
    return status;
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
    clifford_status status = clifford_check_result(algebra, orthogonal);
    status = status ? status : spin_polar_split(algebra, &parts, matrix, options);
    status = status ? status : spin_factors_expand(algebra, &v, &parts.factors);
    status = status ? status : clifford_set_scalar(&p, 1);
    status = status ? status : multiply_boosts(algebra, &p, &parts.boosts);
    status = status ? status : settle_sign(algebra, &v, matrix, options);
    if (!status) {
        exchange(orthogonal, &v);
        exchange(positive, &p);
    }
    return status;
}

clifford_status spin_lift_by_polar(const clifford_algebra *algebra, clifford_multivector *rotor,
                                   const double *matrix, const spin_options *options) {
    SPIN_TEMPORARY_PARTS spin_polar_parts parts = {0};
    CLIFFORD_TEMPORARY clifford_multivector product = {0};
    clifford_status status = clifford_check_result(algebra, rotor);
    status = status ? status : spin_polar_split(algebra, &parts, matrix, options);
    status = status ? status : spin_factors_expand(algebra, &product, &parts.factors);
    status = status ? status : multiply_boosts(algebra, &product, &parts.boosts);
    status = status ? status : spin_match_lift(algebra, &product, matrix, options);
    if (!status)
        exchange(rotor, &product);
    return status;
}
