/* The records that make a rotor an element of the group: one checks that it is a unit, and two
 * choose the sign with which a path goes the short way round. Also the inverse of a unit.
 *
 * The scalar part of a rotor is the product of the cosines and hyperbolic cosines of its half
 * angles. So of R and -R, the one with a positive scalar part has the shorter logarithm. */
#include "spin/cover/formulas.h"
#include "spin/group/kernels.h"
#include "spin/group/steps.h"
#include "spin/rotors/operations.h"

#include <math.h>
#include <string.h>

static clifford_status as_unit(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    double defect = NAN;
    clifford_block measured = *item;
    measured.defects = &defect;
    clifford_status status = clifford_run(&spin_normalize_operation, &measured, NULL);
    if (status == CLIFFORD_PRECISION_LOST) {
        /* Rounding hides the scale of so large a boost, and a cover can still tell a versor. */
        double matrix[SPIN_BATCH_AXES * SPIN_BATCH_AXES];
        const spin_options options = spin_options_of(&measured);
        status = spin_cover_batch(algebra, 1, item->in[0], matrix, NULL, &options);
        memcpy(item->out[0], item->in[0], spin_rotor_length(algebra) * sizeof(double));
    } else if (!status && defect > item->setting->tolerance) {
        status = CLIFFORD_NOT_VERSOR;
    }
    if (item->defects)
        *item->defects = defect;
    return status;
}

const clifford_operation spin_as_unit_operation = {
    .name = "as_unit",
    .in = {&spin_rotor_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORM(spin_as_unit_block, 1)},
    .general = as_unit,
};

static clifford_status choose_sign(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    const size_t length = spin_rotor_length(algebra);
    const double *other = item->in[0], *x = item->in[item->variant];
    if (!clifford_all_finite(length, other) || !clifford_all_finite(length, x))
        return CLIFFORD_NOT_FINITE;
    long double scalar = item->variant ? 0 : x[0];
    for (size_t k = 0; item->variant && k < length; k++)
        scalar += (long double)spin_blade_weight(algebra, clifford_even_blade(k)) * other[k] * x[k];
    for (size_t k = 0; k < length; k++)
        item->out[0][k] = scalar < 0 ? 0 - x[k] : x[k];
    return CLIFFORD_OK;
}

const clifford_operation spin_shorten_operation = {
    .name = "shorten",
    .in = {&spin_rotor_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORM(spin_choose_sign_block, 1)},
    .general = choose_sign,
    .general_cost = 2,
    .variant = 0,
};

const clifford_operation spin_nearer_sign_operation = {
    .name = "nearer_sign",
    .in = {&spin_rotor_type, &spin_rotor_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORM(spin_choose_sign_block, 1)},
    .general = choose_sign,
    .general_cost = 2,
    .variant = 1,
};

clifford_status spin_inverse_batch(const clifford_algebra *algebra, size_t count,
                                   const double *rotors, double *inverses, clifford_status *each,
                                   const spin_options *options) {
    static const spin_recipe recipe = {
        1, {{&spin_as_unit_operation, {0}}, {&spin_reverse_operation, {1}}}};
    return spin_run_recipe(&recipe, (clifford_setting){.algebra = algebra},
                           (clifford_block){.count = count, .in = {rotors}, .out = {inverses}},
                           each, options);
}
