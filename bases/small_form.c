/* Builds the tables of a small form from the spin matrices of the even blades. */
#include "bases/basis.h"

#include <stdlib.h>
#include <string.h>

/* Writes the spin matrix of an even blade, by multiplying each row of the identity by its axes. */
static void write_blade(const bases_projector *projector, double *spin, clifford_blade blade) {
    const size_t length = bases_row_length(projector);
    bases_identity(projector, spin);
    for (unsigned side = 0; blade; blade &= blade - 1, side ^= 1)
        for (size_t r = 0; r < projector->size; r++) {
            double product[BASES_SMALL_LENGTH] = {0};
            bases_add_axis(projector, product, 1, spin + r * length, side,
                           clifford_low_axis(blade));
            memcpy(spin + r * length, product, length * sizeof *spin);
        }
}

static clifford_status tabulate(bases_projector *projector) {
    const clifford_algebra *algebra = projector->algebra;
    if (algebra->all >> 1 >= BASES_SMALL_BLADES ||
        bases_matrix_length(projector) > BASES_SMALL_LENGTH)
        return CLIFFORD_OK;
    bases_small_form *small = projector->small = calloc(1, sizeof *small);
    if (!small)
        return CLIFFORD_NO_MEMORY;
    const size_t blades = (size_t)1 << (algebra->n - 1), length = bases_matrix_length(projector);
    small->to_spin.inputs = small->to_rotor.outputs = blades;
    small->to_spin.outputs = small->to_rotor.inputs = length;
    for (size_t index = 0; index < blades; index++) {
        double *spin = small->to_spin.images + index * bases_padded(length);
        const clifford_blade blade = clifford_even_blade(index);
        write_blade(projector, spin, blade);
        small->norm_signs[index] = clifford_blade_is_odd(blade & algebra->negative) ? -1 : 1;
        for (size_t k = 0; k < length; k++) {
            small->to_rotor.images[k * bases_padded(blades) + index] =
                spin[k] / (double)projector->size;
            small->entries_in_use |= (uint64_t)(spin[k] != 0) << k / projector->field;
        }
    }
    return CLIFFORD_OK;
}

clifford_status bases_tabulate_small_forms(bases_basis *basis) {
    const clifford_status status = tabulate(&basis->forms[BASES_FULL]);
    return status ? status : tabulate(&basis->forms[BASES_COMPACT]);
}
