/* Spin matrices as items of a batch, and the records that convert them from and to dense rotors. */
#include "bases/operations.h"

#include <string.h>

static clifford_shape spin_matrix_shape(const clifford_setting *setting) {
    const bases_projector *projector = bases_projector_of(setting);
    return (clifford_shape){projector->field == BASES_QUATERNIONIC ? 3 : 2,
                            {projector->size, projector->size, 4},
                            projector->field == BASES_COMPLEX};
}

const clifford_item_type bases_spin_matrix_type = {"spin matrix", spin_matrix_shape};

clifford_status bases_check_form(const clifford_setting *setting) {
    const bases_basis *basis = setting->context;
    if (basis->algebra != setting->algebra &&
        strcmp(basis->algebra->metric, setting->algebra->metric) != 0)
        return CLIFFORD_BAD_ARGUMENT;
    const bases_projector *projector = bases_projector_of(setting);
    return projector->small || bases_fits(projector->field, projector->size)
               ? CLIFFORD_OK
               : CLIFFORD_MATRIX_TOO_LARGE;
}

static clifford_status check_rotors(const clifford_setting *setting) {
    CLIFFORD_TRY(spin_check_dense(setting));
    return bases_check_form(setting);
}

static clifford_status from_rotor(const clifford_block *item) {
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    CLIFFORD_TRY(clifford_from_dense_even(item->setting->algebra, &x, item->in[0]));
    return bases_from_multivector(item->setting->context, bases_form_of(item->setting),
                                  item->out[0], &x);
}

static clifford_status to_rotor(const clifford_block *item) {
    const spin_options options = spin_options_of(item);
    CLIFFORD_TEMPORARY clifford_multivector x = {0};
    CLIFFORD_TRY(bases_read_checked(bases_projector_of(item->setting), &x, item->in[0], &options));
    if (!bases_tolerates(&options, bases_keep_grades(&x, BASES_EVEN_GRADES)))
        return CLIFFORD_WRONG_GRADE;
    return clifford_to_dense_even(item->setting->algebra, item->out[0], &x);
}

const clifford_operation bases_from_rotor_operation = {
    .name = "rotor_to_spin",
    .in = {&spin_rotor_type},
    .out = {&bases_spin_matrix_type},
    .context = "basis",
    .check = check_rotors,
    .tiers = {{bases_is_small, CLIFFORD_COPIES_OF(bases_rotors_to_spins), CLIFFORD_BLOCK_ITEMS, 1}},
    .general = from_rotor,
};

const clifford_operation bases_to_rotor_operation = {
    .name = "spin_to_rotor",
    .in = {&bases_spin_matrix_type},
    .out = {&spin_rotor_type},
    .context = "basis",
    .check = check_rotors,
    .tiers = {{bases_is_small, CLIFFORD_COPIES_OF(bases_spins_to_rotors), CLIFFORD_BLOCK_ITEMS, 1}},
    .general = to_rotor,
};
