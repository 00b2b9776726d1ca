/* The records and the entry points that lift matrices to spin matrices and cover them back. A small
 * form, such as SU(2) or SL(2,C), has the kernels of small_form.h. */
#include "bases/operations.h"

/* The items that go through each stage of a lift together, so that the cost of a call is hidden. */
enum { LIFT_ITEMS = 256 };

/* The cost of the general methods, in the units of clifford/batch/operation.h. */
enum { GENERAL_COST = 64 };

static clifford_status lift_item(const clifford_block *item) {
    const spin_options options = spin_options_of(item);
    return bases_lift_general(bases_projector_of(item->setting), item->out[0], item->in[0],
                              &options);
}

static clifford_status cover_item(const clifford_block *item) {
    const spin_options options = spin_options_of(item);
    return bases_cover_general(bases_projector_of(item->setting), item->out[0], item->in[0],
                               &options);
}

const clifford_operation bases_lift_operation = {
    .name = "lift_spin",
    .in = {&spin_matrix_type},
    .out = {&bases_spin_matrix_type},
    .context = "basis",
    .check = bases_check_form,
    .tiers = {{bases_is_small, CLIFFORD_COPIES_OF(bases_lift_by_rotors), LIFT_ITEMS, 1}},
    .general = lift_item,
    .general_cost = GENERAL_COST,
};

const clifford_operation bases_cover_operation = {
    .name = "cover_spin",
    .in = {&bases_spin_matrix_type},
    .out = {&spin_matrix_type},
    .context = "basis",
    .check = bases_check_form,
    .tiers = {{bases_is_small, CLIFFORD_COPIES_OF(bases_cover_by_rotors), BASES_COVER_ITEMS, 1}},
    .general = cover_item,
    .general_cost = GENERAL_COST,
};

clifford_status bases_lift_batch(const bases_basis *basis, bases_form form, size_t count,
                                 const double *matrices, double *spins, clifford_status *each,
                                 const spin_options *options) {
    return bases_run(&bases_lift_operation, basis, form,
                     &(clifford_block){.count = count, .in = {matrices}, .out = {spins}}, each,
                     options);
}

clifford_status bases_cover_batch(const bases_basis *basis, bases_form form, size_t count,
                                  const double *spins, double *matrices, clifford_status *each,
                                  const spin_options *options) {
    return bases_run(&bases_cover_operation, basis, form,
                     &(clifford_block){.count = count, .in = {spins}, .out = {matrices}}, each,
                     options);
}

clifford_status bases_lift(const bases_basis *basis, bases_form form, double *spin,
                           const double *matrix, const spin_options *options) {
    return bases_lift_batch(basis, form, 1, matrix, spin, NULL, options);
}

clifford_status bases_cover(const bases_basis *basis, bases_form form, double *matrix,
                            const double *spin, const spin_options *options) {
    return bases_cover_batch(basis, form, 1, spin, matrix, NULL, options);
}
