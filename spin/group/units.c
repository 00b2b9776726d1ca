/* The records that make a rotor an element of the group: one checks that it is a unit, and two
 * choose the sign with which a path goes the short way round. Also the inverse of a unit.
 *
 * The scalar part of a rotor is the product of the cosines and hyperbolic cosines of its half
 * angles. So of R and -R, the one with a positive scalar part has the shorter logarithm. */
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
    if (!CLIFFORD_PICK_KERNEL(algebra, spin_choose_sign_block)(item))
        return CLIFFORD_OK;
    return clifford_all_finite(spin_rotor_length(algebra), item->in[0]) &&
                   clifford_all_finite(spin_rotor_length(algebra), item->in[item->variant])
               ? CLIFFORD_OVERFLOW
               : CLIFFORD_NOT_FINITE;
}

const clifford_operation spin_shorten_operation = {
    .name = "shorten",
    .in = {&spin_rotor_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {{NULL, CLIFFORD_COPIES_OF(spin_choose_sign_block), 512, 1}},
    .general = choose_sign,
    .variant = 0,
};

const clifford_operation spin_nearer_sign_operation = {
    .name = "nearer_sign",
    .in = {&spin_rotor_type, &spin_rotor_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {{NULL, CLIFFORD_COPIES_OF(spin_choose_sign_block), 512, 1}},
    .general = choose_sign,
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
