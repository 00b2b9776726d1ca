/* The records that make a rotor an element of the group: one checks that it is a unit, and two
 * choose the sign with which a path goes the short way round. Also the inverse of a unit.
 *
 * The scalar part of a rotor is the product of the cosines and hyperbolic cosines of its half
 * angles. So of R and -R, the one with a positive scalar part has the shorter logarithm. */
#include "spin/group/kernels.h"
#include "spin/group/steps.h"
#include "spin/rotors/general/cayley/cayley_form.h"
#include "spin/rotors/operations.h"

#include <string.h>

/* Normalising would magnify the drift of a boost by the sum of its squared coefficients. So one
 * that is not mild stays as it is if its defect is below this, which is also how a logarithm reads
 * it. Floats at a rapidity of 10 have half that defect. */
static const double largest_kept_defect = SPIN_DEFAULT_TOLERANCE / 4;

static bool is_large_boost(const clifford_algebra *algebra, const double *unit) {
    double size = 0;
    for (size_t k = 0; k < spin_rotor_length(algebra); k++)
        size += clifford_even_blade(k) & algebra->null ? 0 : unit[k] * unit[k];
    return size > SPIN_MILD_SIZE;
}

/* Normalises a block, and measures how far each rotor has moved. */
static uint64_t judge_units(const clifford_block *block, clifford_status *each) {
    const clifford_algebra *algebra = block->setting->algebra;
    const size_t length = spin_rotor_length(algebra);
    double defects[CLIFFORD_BLOCK_ITEMS];
    clifford_block measured = *block;
    measured.defects = block->defects ? block->defects : defects;
    clifford_run_many(&spin_normalize_operation, &measured, each);
    for (size_t k = 0; k < block->count; k++) {
        double *unit = block->out[0] + k * length;
        if (!each[k] && measured.defects[k] > block->setting->tolerance)
            each[k] = CLIFFORD_NOT_VERSOR;
        if (!each[k] && measured.defects[k] < largest_kept_defect && is_large_boost(algebra, unit))
            memcpy(unit, block->in[0] + k * length, length * sizeof *unit);
    }
    return clifford_doubts_of(block, each);
}

static uint64_t as_units(const clifford_block *block) {
    clifford_status each[CLIFFORD_BLOCK_ITEMS];
    return judge_units(block, each);
}

static clifford_status as_unit(const clifford_block *item) {
    const clifford_algebra *algebra = item->setting->algebra;
    clifford_status status;
    judge_units(item, &status);
    if (status != CLIFFORD_PRECISION_LOST)
        return status;
    /* Rounding hides the scale of so large a boost, and a cover can still tell a versor. */
    double matrix[SPIN_BATCH_AXES * SPIN_BATCH_AXES];
    const spin_options options = spin_options_of(item);
    memcpy(item->out[0], item->in[0], spin_rotor_length(algebra) * sizeof(double));
    return spin_cover_batch(algebra, 1, item->in[0], matrix, NULL, &options);
}

const clifford_operation spin_as_unit_operation = {
    .name = "as_unit",
    .in = {&spin_rotor_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORM(spin_normalize_block, 1),
              {spin_is_small, CLIFFORD_ONE_COPY(as_units), CLIFFORD_BLOCK_ITEMS, 4}},
    .general = as_unit,
    .variant = SPIN_CHECKS_UNITS,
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
    static const clifford_recipe recipe = {
        1, {{&spin_as_unit_operation, {0}}, {&spin_reverse_operation, {1}}}};
    return spin_run_recipe(&recipe, (clifford_setting){.algebra = algebra},
                           (clifford_block){.count = count, .in = {rotors}, .out = {inverses}},
                           each, options);
}
