/* The general method of lifting a matrix X to a spin matrix: product.c multiplies out its factors,
 * and the result gets the sign of the rotor that spin_lift gives. */
#include "bases/basis.h"
#include "spin/checks.h"
#include "spin/factors/factors.h"
#include "spin/lift/sign.h"

/* The largest magnitude in a spin matrix is compared with this. Up to it, a matrix that is summed
 * from the rotor's terms loses at most 8 bits of a boost's small entries. */
static const double MILD_ENTRY = 16;

/* Gives a spin matrix the sign of the lift whose scalar part does not decide it, as at a half-turn.
 * It is replaced by the matrix of that lift, with its exact zeros, unless a large boost would lose
 * its small entries that way. */
static clifford_status match_lift(const bases_projector *projector, double *spin,
                                  const clifford_multivector *lift) {
    if (clifford_largest(bases_matrix_length(projector), spin) <= MILD_ENTRY)
        return bases_write(projector, spin, lift);
    CLIFFORD_TEMPORARY clifford_multivector own = {0};
    CLIFFORD_TRY(bases_read(projector, &own, spin));
    if (spin_signs_differ(&own, lift))
        bases_negate(projector, spin);
    return CLIFFORD_OK;
}

clifford_status bases_lift_product(const bases_projector *projector, double *spin,
                                   const spin_factors *factors, const struct spin_boosts *boosts,
                                   const double *matrix, const spin_options *options) {
    spin_options settings;
    double defect;
    CLIFFORD_TEMPORARY clifford_multivector lift = {0};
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
    return status;
}

clifford_status bases_lift_general(const bases_projector *projector, double *spin,
                                   const double *matrix, const spin_options *options) {
    SPIN_TEMPORARY_FACTORS spin_factors factors = {0};
    CLIFFORD_TRY(spin_factorize(projector->algebra, &factors, matrix, options));
    return bases_lift_product(projector, spin, &factors, NULL, matrix, options);
}
