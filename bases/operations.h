/* The records that read or write spin matrices, and the list of all the library's records.
 *
 * Their context is a bases_basis, and the flag SPIN_COMPACT chooses its form. */
#ifndef SPINLIFT_BASES_OPERATIONS_H
#define SPINLIFT_BASES_OPERATIONS_H

#include "bases/basis.h"
#include "spin/items/items.h"

/* It ends in NULL. A program that names it links with LAPACK. */
extern const clifford_operation *const bases_operations[];

/* The last two convert dense even multivectors to spin matrices and back, and keep the sign. */
extern const clifford_operation bases_lift_operation, bases_cover_operation,
    bases_from_rotor_operation, bases_to_rotor_operation;

/* Divides a complex spin matrix by the root of its determinant that brings it to the group. */
extern const clifford_operation bases_remove_phase_operation;

/* NumPy has no quaternions, so a quaternionic entry is a last axis of four. */
extern const clifford_item_type bases_spin_matrix_type;

static inline bases_form bases_form_of(const clifford_setting *setting) {
    return setting->flags & SPIN_COMPACT ? BASES_COMPACT : BASES_FULL;
}

static inline const bases_projector *bases_projector_of(const clifford_setting *setting) {
    return &((const bases_basis *)setting->context)->forms[bases_form_of(setting)];
}

clifford_status bases_check_form(const clifford_setting *setting);

static inline bool bases_is_small(const clifford_setting *setting) {
    return bases_projector_of(setting)->small;
}

/* As spin_run, for a public function that takes a basis and a form. */
static inline __attribute__((always_inline)) clifford_status
bases_run(const clifford_operation *operation, const bases_basis *basis, bases_form form,
          clifford_block *batch, clifford_status *each, const spin_options *options) {
    if (!basis || (form != BASES_FULL && form != BASES_COMPACT))
        return clifford_refuse_all(batch->count, each, CLIFFORD_BAD_ARGUMENT);
    clifford_setting setting = {basis->algebra, basis,
                                .flags = form == BASES_COMPACT ? SPIN_COMPACT : 0};
    return spin_run(operation, &setting, batch, each, options);
}

#endif
