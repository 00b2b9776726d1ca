/* The record and the entry point for the rotor between two vectors. */
#include "spin/group/kernels.h"

static clifford_status between(const clifford_block *item) {
    return CLIFFORD_PICK_KERNEL(item->setting->algebra, spin_between_item)(item);
}

const clifford_operation spin_between_operation = {
    .name = "between",
    .in = {&spin_vector_type, &spin_vector_type},
    .out = {&spin_rotor_type},
    .check = spin_check_dense,
    .tiers = {SPIN_CLOSED_FORM(spin_between_block, 2)},
    .general = between,
    .general_cost = 8,
};

clifford_status spin_between_batch(const clifford_algebra *algebra, size_t count, const double *a,
                                   const double *b, double *rotors, clifford_status *each) {
    return spin_run(&spin_between_operation, &(clifford_setting){.algebra = algebra},
                    &(clifford_block){.count = count, .in = {a, b}, .out = {rotors}}, each, NULL);
}
